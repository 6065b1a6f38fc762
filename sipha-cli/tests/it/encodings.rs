//! Every file goes through one decoder.

use crate::sandbox::Sandbox;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn input_is_decoded_with_its_byte_order_mark() {
    let (marked, euros) = ("\u{feff}\"é😀\"", format!("\"{}\"", "€".repeat(99)));
    for (bytes, option, text) in [
        (marked.into(), "", marked),
        (marked.into(), " --encoding latin1", marked),
        (utf16(marked, u16::to_le_bytes), "", marked),
        (utf16(marked, u16::to_be_bytes), "", marked),
        (utf16("1", u16::to_be_bytes), " --encoding UTF-16BE", "1"),
        (b"\"\xe9\"".into(), " --encoding latin-1", "\"é\""),
        ([&b"\""[..], &[0x80; 99], b"\""].concat(), " --encoding cp1252", &euros),
    ] {
        let sandbox = Sandbox::new().file("a.json", bytes);
        assert_eq!(sandbox.run(&format!("parse --format text a.json{option}"), 0).out, text);
    }
}

#[test]
fn bad_bytes_have_a_cause_and_a_place() {
    let sandbox = Sandbox::new()
        .file("latin.json", b"[\r\n\r\"\xc3\xa9\xe9\"]")
        .file("cut.json", b"\xff\xfe1\x002")
        .file("lone.json", b"\xff\xfe1\x00\x00\xd81\x00")
        .file("wide.json", b"\xff\xfe\0\0");
    insta::assert_snapshot!(sandbox.run("parse latin.json cut.json lone.json wide.json", 1).err);
    sandbox.run("parse --grammar latin.json -", 2).says("latin.json:3:3");
    sandbox.run("replay cut.json latin.json", 2).says("latin.json:3:3");
    sandbox.run("replay latin.json -", 1).says("latin.json:3:3");
}

#[test]
fn grammars_and_edits_need_not_share_the_encoding_of_the_input() {
    let grammar = "\u{feff}grammar g; A = 'é'*;";
    let batch = r#"[{"start":0,"end":0,"text":"é"}]"#;
    for edits in [batch.into(), batch.chars().map(|c| c as u8).collect::<Vec<u8>>()] {
        let run = Sandbox::new()
            .file("g", utf16(grammar, u16::to_le_bytes))
            .file("a", b"\xe9")
            .file("edits", edits)
            .run("replay --grammar g --encoding latin1 --format sexp a edits", 0);
        assert!(run.out.ends_with("(A \"é\" \"é\")\n"), "{}", run.out);
    }
}

#[test]
fn the_flag_that_a_message_names_reads_the_file() {
    let grammar = "grammar g; A = 'a';";
    let cases = [
        (utf16(grammar, u16::to_le_bytes), "`--encoding utf-16le`", "utf-16le"),
        (utf16(grammar, u16::to_be_bytes), "`--encoding utf-16be`", "utf-16be"),
        ([grammar.as_bytes(), b" // \xe9"].concat(), "`--encoding`", "latin1"),
    ];
    for (bytes, advice, encoding) in cases {
        let stderr = Sandbox::new().file("g", &bytes).run("check g", 1).err;
        assert!(stderr.contains(advice), "{stderr}");
        Sandbox::new().file("g", &bytes).run(&format!("check --encoding {encoding} g"), 0);
    }
}

#[test]
fn a_file_can_declare_its_encoding() {
    let cases: [(&[u8], &str, &str); 8] = [
        (b"# coding: latin-1\n'\xe9'", "", "'é'"),
        (b"#!/usr/bin/python \xe9\r\n# -*- coding: cp1252-dos -*-\r\n'\x80'", "", "'€'"),
        (b"\n  # vim: set fileencoding=cp932 :\n'\x82\xa0'", "", "'あ'"),
        (b"# coding: koi8-r\n'\xe9'", " --encoding latin1", "'é'"),
        (b"\xef\xbb\xbf# coding: latin-1\n'\xc3\xa9'", "", "'é'"),
        (b"x\n# coding: latin-1\n'\xc3\xa9'", "", "'é'"),
        (b"\n\n# coding: latin-1\n'\xc3\xa9'", "", "'é'"),
        (b"# coding: cp437\n'e'", "", "'e'"),
    ];
    for (bytes, option, end) in cases {
        let run =
            Sandbox::new().file("a.py", bytes).run(&format!("parse --format text a.py{option}"), 0);
        assert!(run.out.ends_with(end), "{}", run.out);
    }
    Sandbox::new()
        .file("a.py", "# coding: uft-8\n")
        .run("parse a.py", 1)
        .says("cannot be read as `uft-8`");
    for name in ["cp437", "ascii", "utf-16"] {
        let sandbox = Sandbox::new().file("a.py", format!("\n# coding: {name}\n'é'"));
        sandbox.run("parse a.py", 1).says("a.py:2:11").says(&format!("cannot be read as `{name}`"));
    }
}
