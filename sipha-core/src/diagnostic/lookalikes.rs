//! Characters that cannot be seen, or that pass for one of ASCII. Word processors and web pages put them into code.

use std::borrow::Cow;

pub(crate) struct Lookalike {
    /// With its article.
    pub name: &'static str,
    /// What was meant, which is nothing for an invisible one.
    pub plain: Cow<'static, str>,
}

impl Lookalike {
    pub fn of(character: char) -> Option<Self> {
        let (name, plain) = match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", " "),
            '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("a space of another width", " "),
            '\u{200b}' | '\u{2060}' => ("an invisible zero-width space", ""),
            '\u{200c}' | '\u{200d}' => ("an invisible joiner", ""),
            '\u{feff}' => ("an invisible byte-order mark", ""),
            '\u{ad}' => ("an invisible soft hyphen", ""),
            '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                ("an invisible mark of direction", "")
            }
            '“' | '”' | '„' | '‟' | '«' | '»' | '″' => ("a typographic quote", "\""),
            '‘' | '’' | '‚' | '‛' | '´' | '′' => ("a typographic quote", "'"),
            '\u{2010}'..='\u{2015}' => ("a typographic dash", "-"),
            '\u{2212}' => ("a typographic minus sign", "-"),
            '\u{37e}' => ("a Greek question mark", ";"),
            '×' => ("a multiplication sign", "*"),
            '÷' => ("a division sign", "/"),
            '≤' => ("a mathematical sign", "<="),
            '≥' => ("a mathematical sign", ">="),
            '…' => ("an ellipsis", "..."),
            '、' => ("an ideographic comma", ","),
            '。' => ("an ideographic full stop", "."),
            '！'..='～' => {
                let plain = char::from((u32::from(character) - u32::from('！')) as u8 + b'!');
                return Some(Self {
                    name: "a full-width character",
                    plain: plain.to_string().into(),
                });
            }
            _ => return None,
        };
        Some(Self { name, plain: plain.into() })
    }

    pub fn is_quote(&self) -> bool {
        self.plain == "\"" || self.plain == "'"
    }

    /// What to say of `character`, which is this one.
    pub fn message(&self, character: char) -> String {
        let Self { name, plain } = self;
        match plain.trim() {
            "" => format!("unexpected character `{character}`, which is {name}"),
            plain => {
                format!("unexpected character `{character}`, which is {name} and not `{plain}`")
            }
        }
    }
}
