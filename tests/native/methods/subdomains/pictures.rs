//! The subdomains in colours, and the matrix in their blocks.

use crate::fem::field::Swatch;
use crate::lab::catalogue::laboratory;
use crate::lab::erased::AnyRun;
use crate::mesh::point;
use crate::methods::Cache;
use crate::tests::scenario;

fn started(query: &str) -> Box<dyn AnyRun> {
    let scenario = scenario(query);
    let mut run = laboratory(&scenario).load(&scenario, &Cache::default(), 0).unwrap();
    while run.method.prepare().unwrap().is_some() {}
    run.advance().unwrap();
    run
}

#[test]
fn neighbours_differ_in_colour() {
    for layout in ["4x4", "7x7&h=1/14", "32x32&h=1/64", "auto&parts=256", "auto&parts=37", "centres"] {
        let run = started(&format!("method=block-jacobi&layout={layout}"));
        let field = run.field(run.last(), "subdomains", point(0.5, 0.5)).unwrap().unwrap();
        let mut across = std::collections::BTreeMap::new();
        for cell in 0..field.len() {
            let (number, swatch) = (field.corner_values(cell).unwrap()[0], field.swatch(cell));
            assert_eq!(swatch.shade, 0);
            for [a, b] in field.shape(cell).edges() {
                let middle = [a.x + b.x, a.y + b.y].map(|x| (1e6 * x).round() as i64);
                if let Some((other, colour)) = across.insert(middle, (number, swatch.colour)) {
                    assert_eq!(other == number, colour == swatch.colour, "{layout}: {number} and {other}");
                }
            }
        }
    }
}

#[test]
fn the_overlap_is_darker() {
    let run = started("method=additive-schwarz&layout=2x2&h=1/16&overlap=2");
    let field = run.field(run.last(), "subdomains", point(0.5, 0.5)).unwrap().unwrap();
    let swatches = Vec::from_iter((0..field.len()).map(|cell| field.swatch(cell)));
    let cells = |wanted: u8| swatches.iter().filter(|Swatch { shade, .. }| *shade == wanted).count() / 2;
    assert_eq!([0, 1, 3].map(cells), [12 * 12, 2 * 4 * 12, 4 * 4]);
}

#[test]
fn the_overlap_adds_rows_of_the_neighbours_to_the_chosen_block() {
    let run = started("method=additive-schwarz&layout=2x2&h=1/8&overlap=2");
    let (matrix, legend) = run.blocks(point(0.1, 0.1)).unwrap();
    let rows = Vec::from_iter(legend.blocks.iter().map(|block| block.rows));
    assert_eq!((rows, legend.chosen), (vec![[0, 16], [16, 28], [28, 40], [40, 49]], Some(0)));
    assert_eq!(matrix.added_rows.len(), 5 * 5 - 4 * 4);
    assert!(matrix.added_rows.iter().all(|&row| row >= 16));
    // With a pixel to an entry, the corner outside all blocks stays empty.
    let pixels = matrix.draw(49, 1.0);
    assert_eq!((pixels.len(), pixels[3], pixels[4 * 48 + 3]), (4 * 49 * 49, 255, 0));
    assert_eq!(matrix.draw(1, 3.0).len(), 4);
}

#[test]
fn interiors_are_coupled_only_through_the_interfaces() {
    for query in ["method=bddc&layout=3x3&h=1/12", "method=feti-dp&layout=auto&parts=7&neumann=top"] {
        let run = started(query);
        let blocks = run.blocks(point(0.5, 0.5)).unwrap().1.blocks;
        let (interfaces, interiors) = blocks.split_last().unwrap();
        assert_eq!((interfaces.subdomain, interfaces.rows[1]), (None, run.method.unknowns()));
        for (index, block) in interiors.iter().enumerate() {
            assert_eq!(block.coupled, [index, interiors.len()], "{query}");
        }
    }
}
