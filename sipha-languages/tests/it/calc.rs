use crate::languages::CALC;

#[test]
fn verdicts() {
    CALC.check(
        &["", "# nothing", "let letter = 1.5;", "print f()(1, 2);"],
        &["print 1", "let let = 1;", "print 1.;", "print f(1,);", "1;"],
    );
}

#[test]
fn tree() {
    insta::assert_snapshot!(CALC.outline("let a = 1 - 2 - 3 * (b + 4); print -a ^ -f(a, 5);"));
}

#[test]
fn messages() {
    let texts = ["print 1", "let = 1;", "print (1 + ;", "print 1 $ 2;", "1; print 2;"];
    insta::assert_snapshot!(CALC.messages(&texts));
}
