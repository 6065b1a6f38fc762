//! The macros, as a user of `sipha` meets them.

mod derives;
mod extending;
mod hygiene;
mod three_ways;
mod typed_trees;
mod warnings;

#[test]
#[ignore = "it builds sipha a second time, and a later compiler may word its errors otherwise"]
fn faults_are_compile_errors_at_their_place() {
    trybuild::TestCases::new().compile_fail("tests/refused/*.rs");
}
