/* Records a batch of visits, and drops the pages that nobody has seen. */
UNWIND $visits AS visit
MERGE (page:Page {path: visit.path})
  ON CREATE SET page.views = 1, page:New
  ON MATCH SET page.views = page.views + 1
SET page += visit.details;

MATCH (page:Page)
WHERE page.views = 0 AND NOT EXISTS { (page)<-[:LINKS_TO]-() }
DETACH DELETE page;
