//! Checks the heap that a tree reports against an allocator that counts. That allocator is linked
//! into this binary alone, so it slows no measurement.

use anyhow::Result;
use sipha::backend::Backend;
use sipha_benches::Source;

#[test]
fn heap_bytes_is_what_the_allocator_counts() -> Result<()> {
    use Source::{FlatArray, JsonRecords, LuaFunctions, LuaModules, PythonClasses};
    for source in
        [FlatArray, JsonRecords, LuaFunctions, LuaModules, PythonClasses].map(|it| it(200_000))
    {
        let input = source.load()?;
        let parser = input.language.parser(Backend::Auto)?;
        let tree = parser.parse(input.text.as_str()).into_tree();
        let reported = tree.heap_bytes() as u64;
        let freed = allocation_counter::measure(|| drop(tree)).bytes_current.unsigned_abs();
        println!("{source}: {reported} bytes reported, {freed} freed");
        assert!(reported.abs_diff(freed) <= freed / 100, "{source}: over 1% apart");
    }
    Ok(())
}
