#[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[grammar("
    item = Word;
    pair = item itme;
")]
enum Words {
    #[rule("pair*")]
    File,
    #[regex("[a-z]+")]
    Word,
    #[error]
    Error,
}

fn main() {
    assert_eq!(Words::parser().parse("a").root().kind(), Words::File);
}
