//! Semantic tokens, symbols, folds, selections and completion.

use std::iter::successors;

use serde_json::{Value, json};

use crate::script::{Script, URI, list, position, range, serving};

fn lua(text: &str) -> Script {
    Script::open(json!({}), "lua", text)
}

fn with_outline(language: &str, text: &str) -> Script {
    let symbols = json!({ "hierarchicalDocumentSymbolSupport": true });
    let capabilities = json!({ "textDocument": { "documentSymbol": symbols } });
    Script::open(capabilities, language, text).ask("documentSymbol", json!({}))
}

#[test]
fn tokens_are_split_at_line_breaks() {
    let script = lua("\u{feff}f([[😀\r\n\r\nb\rc]], 1) -- d\r\n");
    let tokens = script.ask("semanticTokens/full", json!({})).run().tokens();
    let expected = "0:1+1 variable, 0:3+4 string, 2:0+1 string, 3:0+3 string, 3:5+1 number, \
                    3:8+4 comment";
    assert_eq!(tokens.join(", "), expected);
}

#[test]
fn a_range_has_the_tokens_that_overlap_it_on_its_lines() {
    let tokens = |place| {
        let script = lua("local abc = [[\none\ntwo\nthree]] + 1\nreturn");
        script.ask("semanticTokens/range", json!({ "range": range(place) })).run().tokens()
    };
    assert_eq!(tokens([0, 2, 0, 7]), ["0:0+5 keyword", "0:6+3 variable"]);
    assert_eq!(tokens([1, 1, 3, 0]), ["1:0+3 string", "2:0+3 string"]);
    assert_eq!(tokens([99, 0, 3, 9]), ["3:10+1 number", "4:0+6 keyword"]);
    assert!(tokens([2, 1, 2, 1]).is_empty());
}

#[test]
fn a_grammars_own_classes_are_in_the_legend() {
    let server = serving(
        "grammar g; A = 'a' 'b' 'c';
         highlight label = 'a'; highlight type_parameter = 'b'; highlight constant = 'c';",
    );
    let tokens = lua("abc").ask("semanticTokens/full", json!({})).run_on(server).tokens();
    assert_eq!(tokens, ["0:0+1 label", "0:1+1 typeParameter", "0:2+1 enumMember"]);
}

#[test]
fn symbols_are_nested_or_name_their_container() {
    let text = "class A:\n  def f(): pass\ndef g(): pass\n";
    let nested = with_outline("python", text).run();
    let [class, function] = list(nested.result()) else { panic!("{}", nested.result()) };
    assert_eq!((&class["kind"], &class["selectionRange"]), (&json!(5), &range([0, 6, 0, 7])));
    assert_eq!([&class["children"][0]["name"], &function["name"]], ["f", "g"]);

    let flat = Script::open(json!({}), "python", text).ask("documentSymbol", json!({})).run();
    let field = |name| list(flat.result()).iter().map(|it| it[name].clone()).collect::<Value>();
    assert_eq!(field("containerName"), json!([null, "A", null]));
    assert_eq!(field("kind"), json!([5, 12, 12]));
    assert_eq!(flat.result()[1]["location"]["uri"], URI);
}

#[test]
fn a_symbol_has_a_name_and_a_kind_that_the_client_knows() {
    let server = serving("grammar g; A = name:' '; symbol struct = A.name;");
    let transcript = with_outline("", " ").run_on(server);
    assert_eq!(transcript.result()[0]["name"], "A");
    assert_eq!(transcript.result()[0]["kind"], 5);
}

#[test]
fn depth_is_bounded() {
    const DEPTH: usize = 3000;
    let text = format!("{}1{}", r#"{"a":"#.repeat(DEPTH), "}".repeat(DEPTH));
    let innermost = json!({ "positions": [position(0, 5 * DEPTH as u32)] });
    let script = with_outline("json", &text).ask("selectionRange", innermost);
    let transcript = script.run();

    let outline = &transcript.messages[2]["result"];
    let levels: Vec<_> = successors(Some(outline), |it| it[0].get("children")).collect();
    assert_eq!(levels.len(), 32);
    assert_eq!(levels.iter().map(|it| list(it).len()).sum::<usize>(), DEPTH);
    assert_eq!(successors(transcript.result().get(0), |it| it.get("parent")).count(), 64);
}

#[test]
fn folds_keep_to_the_clients_limit() {
    let text = "-- a\n-- b\nif x then\n  y()\nend\n";
    let comment = json!({ "startLine": 0, "endLine": 1, "kind": "comment" });
    let all = lua(text).ask("foldingRange", json!({})).run();
    assert_eq!(*all.result(), json!([comment, { "startLine": 2, "endLine": 3 }]));
    let limit = json!({ "textDocument": { "foldingRange": { "rangeLimit": 1 } } });
    let few = Script::open(limit, "lua", text).ask("foldingRange", json!({})).run();
    assert_eq!(*few.result(), json!([comment]));
}

#[test]
fn a_selection_grows_from_the_token_to_the_text() {
    let check = |text, column, expected: &[[u32; 4]]| {
        let params = json!({ "positions": [position(0, column)] });
        let transcript = Script::open(json!({}), "calc", text).ask("selectionRange", params).run();
        let chain = successors(transcript.result().get(0), |it| it.get("parent"));
        let expected: Value = expected.iter().copied().map(range).collect();
        assert_eq!(chain.map(|it| it["range"].clone()).collect::<Value>(), expected);
    };
    let around = [[0, 6, 0, 8], [0, 6, 0, 12], [0, 0, 0, 13], [0, 0, 1, 0]];
    check("print ab + 1;\n", 6, &around);
    check("print ab + 1;\n", 8, &around);
    check("", 3, &[[0; 4]]);
}

#[test]
fn completion_has_the_keywords_that_can_replace_the_word() {
    let at = |script: Script, column| {
        script.ask("completion", json!({ "position": position(0, column) }))
    };
    let labels = |language, text: &str| {
        let transcript = at(Script::open(json!({}), language, text), 99).run();
        list(transcript.result()).iter().map(|it| it["label"].clone()).collect::<Vec<_>>()
    };
    let after_condition = labels("lua", "if x th");
    assert!(after_condition.contains(&json!("then")) && !after_condition.contains(&json!("do")));
    assert_eq!(labels("calc", ""), ["let", "print"]);
    assert!(labels("lua", "-- th").is_empty() && labels("lua", "x = 'th").is_empty());

    let server = serving("grammar g; A = '😀' '@media';");
    let transcript = at(lua("😀@me"), 5).run_on(server);
    let edit = json!({ "range": range([0, 2, 0, 5]), "newText": "@media" });
    assert_eq!(*transcript.result(), json!([{ "label": "@media", "kind": 14, "textEdit": edit }]));
}

#[test]
fn a_grammar_has_highlights_symbols_and_folds() {
    let text = "grammar g;\nA = (\n  'a'\n);";
    assert_eq!(with_outline("sipha", text).run().result()[0]["name"], "A");
    let ask = |method| Script::open(json!({}), "sipha", text).ask(method, json!({})).run();
    assert!(ask("semanticTokens/full").tokens().contains(&"2:2+3 string".to_owned()));
    assert_eq!(*ask("foldingRange").result(), json!([{ "startLine": 1, "endLine": 2 }]));
}
