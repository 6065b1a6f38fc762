//! `sipha replay`, and the settings that steer reuse.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn a_line_a_batch_and_then_the_last_tree() {
    let edits = concat!(
        "\u{feff}",
        r#"[{"start":2,"end":3,"text":""},{"start":1,"end":1,"text":"2"},{"start":1,"end":1,"text":"3"}]"#,
        "\r\n\r\n[]\r",
        r#"[{"start":4,"end":4,"text":"]"}]"#,
    );
    let sandbox = Sandbox::new().file("a.json", "[1]").file("edits", edits);
    let steps = sandbox.pipe(edits, "replay --verify a.json -", 0).json();
    let steps: Vec<_> =
        steps.iter().map(|it| json!([it["step"], it["bytes"], it["errors"]])).collect();
    assert_eq!(json!(steps), json!([[1, 4, 1], [2, 4, 1], [3, 5, 0]]));
    assert!(sandbox.run("replay --format text a.json edits", 0).out.ends_with("}\n[231]"));
}

#[test]
fn other_members_of_an_edit_are_ignored() {
    let edits = r#"[{"start":0,"end":1,"text":"2","why":[{}]}]"#;
    let run = Sandbox::new().file("a.json", "1").pipe(edits, "replay --format text a.json -", 0);
    assert!(run.out.ends_with("}\n2"), "{}", run.out);
}

#[test]
fn syntax_errors_are_shown_but_are_no_failure() {
    Sandbox::new().file("a.json", "[").run("replay a.json -", 0).says("a.json:1:2: error");
}

#[test]
fn a_bad_batch_is_named_by_its_line() {
    let mut messages = String::new();
    for batch in [
        r#"[{"start":0,"end":9,"text":""}]"#,
        r#"[{"start":0,"end":99999999999,"text":""}]"#,
        r#"[{"start":1,"end":0,"text":""}]"#,
        r#"[{"start":2,"end":2,"text":""}]"#,
        r#"[{"start":0,"end":3,"text":""},{"start":1,"end":4,"text":""}]"#,
        r#"[{"start":-1,"end":0,"text":""}]"#,
        r#"[{"start":0,"end":0}]"#,
        r#"[[0,0,""]]"#,
        "é",
    ] {
        let sandbox =
            Sandbox::new().file("a.json", "\"é\"").file("edits", format!("[]\n{batch}\n[]"));
        let run = sandbox.run("replay --verify a.json edits", 2);
        assert_eq!(run.json().len(), 1);
        messages += &run.err;
    }
    insta::assert_snapshot!(messages);
}

#[test]
#[cfg(feature = "incremental")]
fn settings_steer_and_explain_reuse() {
    let sandbox = Sandbox::new()
        .file("a.json", format!("[{}1]", "1,".repeat(20_000)))
        .file("edits", r#"[{"start":1,"end":2,"text":"22"}]"#);
    let run = |setting| {
        sandbox.run(&format!("SIPHA_DEBUG_INCREMENTAL=1 {setting} replay --verify a.json edits"), 0)
    };
    let reusing = run("SIPHA_PARSE_STATS=1");
    reusing.says("step 1: strategy: incremental").says(" reused\n").says("lexed_bytes=");
    assert!(reusing.json()[0]["reused_bytes"].as_u64().unwrap() > 36_000);
    for (setting, reason) in [
        ("SIPHA_DISABLE_INCREMENTAL=1", "reuse is off"),
        ("SIPHA_MAX_EDIT_SIZE=1", "too large"),
        ("SIPHA_MAX_DIRTY_REGIONS=0", "too many"),
        ("SIPHA_MAX_AFFECTED_RATIO=0", "too much"),
    ] {
        assert_eq!(run(setting).says(reason).json()[0]["reused_bytes"], 0);
    }
}

#[test]
#[cfg(feature = "incremental")]
fn the_smallest_block_size_reuses_parts_of_a_small_text() {
    let sandbox = Sandbox::new()
        .file("a.json", "[1, [2], [3]]")
        .file("edits", r#"[{"start":1,"end":2,"text":"22"}]"#);
    let reused = |line| sandbox.run(line, 0).json()[0]["reused_bytes"].as_u64().unwrap();
    assert_eq!(reused("replay --verify a.json edits"), 0);
    assert!(reused("replay --verify --block-size 1 a.json edits") >= 6);
    sandbox.run("replay --block-size 0 a.json edits", 2);
}

#[test]
fn a_batch_over_several_lines_is_named_as_the_cause() {
    let edits = "[\n  {\"start\": 0, \"end\": 0, \"text\": \"1\"}\n]\n";
    let sandbox = Sandbox::new().file("a.json", "1").file("edits", edits);
    sandbox.run("replay a.json edits", 2).says("a batch takes one line");
}
