//! Seeded inputs, the same on every run.

use fastrand::Rng;

const SEED: u64 = 1;
const WORDS: [&str; 12] = [
    "count", "index", "name", "path", "value", "limit", "buffer", "options", "result", "key",
    "width", "parent",
];

pub(crate) fn flat_array(size: usize) -> String {
    let items = join(size, ",\n", |rng| match rng.bool() {
        true => format!("\"{}\"", name(rng)),
        false => rng.u32(..1_000_000).to_string(),
    });
    format!("[\n{items}\n]\n")
}

pub(crate) fn json_records(size: usize) -> String {
    let records = join(size, ",\n", |rng| {
        let [title, first, second] = [(); 3].map(|()| name(rng));
        let (id, active, x, y) = (rng.u32(..), rng.bool(), rng.f64(), rng.f64());
        format!(
            r#"  {{
    "id": {id},
    "title": "The \"{title}\" café",
    "active": {active},
    "owner": null,
    "tags": ["{first}", "{second}"],
    "place": {{ "x": {x:.6}, "y": -{y:.6} }}
  }}"#
        )
    });
    format!("[\n{records}\n]\n")
}

pub(crate) fn lua_functions(size: usize) -> String {
    join(size, "\n", lua_function)
}

pub(crate) fn lua_modules(size: usize) -> String {
    join(size, "\n", |rng| {
        let functions: String = (0..rng.usize(5..80)).map(|_| lua_function(rng)).collect();
        format!("do\n-- The {} module.\n{functions}end\n", name(rng))
    })
}

fn lua_function(rng: &mut Rng) -> String {
    let [function, a, b, c] = [(); 4].map(|()| name(rng));
    let number = rng.u32(..1000);
    let body = match rng.u8(..4) {
        0 => format!("local {c} = {a} * {number} + {b}\n  return {c}"),
        1 => format!("if {a} > {number} then\n    return {b}.{c}\n  end"),
        2 => format!("for _, {c} in ipairs({a}) do\n    {b}:insert({c})\n  end"),
        _ => format!("return {{ {c} = {a}, label = \"{function}: \" .. {b} }}"),
    };
    format!("function {function}({a}, {b})\n  {body}\nend\n")
}

pub(crate) fn python_classes(size: usize) -> String {
    join(size, "\n", |rng| {
        let methods: String = (0..rng.usize(2..30)).map(|_| python_method(rng)).collect();
        format!("class {}:\n    \"\"\"Holds a {}.\"\"\"\n{methods}", name(rng), name(rng))
    })
}

fn python_method(rng: &mut Rng) -> String {
    let [method, a, b, c] = [(); 4].map(|()| name(rng));
    let number = rng.u32(..1000);
    let body = match rng.u8(..4) {
        0 => format!("self.{c} = {a} * {number} + {b}\nreturn self.{c}"),
        1 => format!("if {a} > {number} and not {b}:\n    raise ValueError('no {c}')"),
        2 => format!("for {c} in {a}[1:]:\n    # In order.\n    {b}.append({c})"),
        _ => format!("return {{'{c}': [it for it in {a} if it], 'size': len({b})}}"),
    };
    let body = body.replace('\n', "\n        ");
    format!("\n    def {method}(self, {a}, {b}=None):\n        {body}\n")
}

fn name(rng: &mut Rng) -> String {
    format!("{}{}", WORDS[rng.usize(..WORDS.len())], rng.u8(..100))
}

/// Joins items until there are at least `size` bytes.
fn join(size: usize, separator: &str, mut item: impl FnMut(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(SEED);
    let mut text = item(&mut rng);
    while text.len() < size {
        text.extend([separator, &item(&mut rng)]);
    }
    text
}
