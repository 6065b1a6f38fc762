//! Has lelwel generate its JSON parser.

fn main() {
    lelwel::build("src/contestants/lelwel/json.llw");
}
