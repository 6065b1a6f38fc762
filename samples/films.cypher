// Who has worked with whom, and on what.
CREATE (ada:Person {name: 'Ada', born: 1971}),
       (ben:Person {name: 'Ben'}),
       (film:Film {title: "The Long Way", `running time`: 112}),
       (ada)-[:DIRECTED]->(film)<-[:ACTED_IN {roles: ['Pilot']}]-(ben);

MATCH (person:Person)-[:ACTED_IN|DIRECTED*1..2]-(other:Person)
WHERE person.name STARTS WITH $prefix AND NOT (person)-[:KNOWS]->(other)
WITH person, collect(DISTINCT other.name) AS colleagues
RETURN person.name AS name,
       colleagues[..3] AS first,
       [(person)-->(film:Film) WHERE 90 <= film.`running time` < 120 | film.title] AS films,
       CASE WHEN person.born IS NULL THEN 'unknown' ELSE toString(person.born) END AS born
ORDER BY size(colleagues) DESC, name
LIMIT 10;
