//! The crates depend on each other as `docs/architecture.md` says.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

#[test]
fn each_crate_depends_only_on_lower_floors() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let row = |line: &str| {
        let mut cells = line.split('|').skip(1).map(|cell| cell.trim_matches([' ', '`']));
        let floor = cells.next()?.parse::<u32>().ok()?;
        Some((cells.next()?.to_owned(), floor))
    };
    let floors: BTreeMap<String, u32> = page.lines().filter_map(row).collect();

    let folders = fs::read_dir(root.join("crates")).unwrap();
    let mut crates: Vec<_> =
        folders.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    crates.sort();
    assert_eq!(crates.iter().collect::<Vec<_>>(), floors.keys().collect::<Vec<_>>());

    for name in crates {
        let manifest =
            fs::read_to_string(root.join("crates").join(&name).join("Cargo.toml")).unwrap();
        let lines = manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1);
        for line in lines
            .take_while(|line| !line.starts_with('['))
            .filter(|line| line.starts_with("ketupa"))
        {
            let dependency = line.split(['.', ' ']).next().unwrap();
            assert!(floors[dependency] < floors[&name], "{name} depends on {dependency}");
        }
    }
}
