//! Runs the table of examples in `docs/semantics.md`.

use elpis::{Program, Semantics};

const COLUMNS: [Semantics; 5] =
    [Semantics::G91, Semantics::G11, Semantics::K15, Semantics::S16, Semantics::Faeel];

/// The world views in the table's notation, each as its sorted answer sets.
fn solve(text: &str, semantics: Semantics) -> Vec<Vec<String>> {
    let mut program = Program::new(text).unwrap();
    program.options_mut().semantics = semantics;
    let views = program.world_views().unwrap().map(|view| {
        let sets = view
            .unwrap()
            .answer_sets()
            .map(|set| sorted(set.unwrap().symbols().map(|atom| atom.to_string())).concat());
        sorted(sets)
    });
    sorted(views)
}

fn parse(cell: &str) -> Vec<Vec<String>> {
    let views = cell.split('[').skip(1).map(|view| view.trim_end_matches([']', ' ']));
    sorted(views.map(|view| sorted(view.split(", ").map(|set| set.replace('∅', "")))))
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}

#[test]
fn the_table_is_right() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/semantics.md"))
            .unwrap();
    let table =
        page.lines().skip_while(|line| *line != "| Program | g91 | g11 | k15 | s16 | faeel |");
    let rows: Vec<_> = table.skip(2).take_while(|line| !line.is_empty()).collect();
    assert!(rows.len() >= 10);
    for row in rows {
        let cells: Vec<_> = row.trim_matches('|').split('|').map(str::trim).collect();
        assert_eq!(cells.len(), 1 + COLUMNS.len());
        for (semantics, cell) in COLUMNS.into_iter().zip(&cells[1..]) {
            assert_eq!(
                solve(cells[0].trim_matches('`'), semantics),
                parse(cell),
                "{semantics}: {}",
                cells[0]
            );
        }
    }
}
