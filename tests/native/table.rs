//! Tables of cell values, as people save them.

use base64::Engine;
use proptest::prelude::*;

use super::seeded;
use crate::mesh::{Point, Rect};
use crate::problem::{CellTable, TableQuestion};

/// The table that most of the samples hold.
const USUAL: &str = "3x2:1.5,200,3,0.25,50,6";

fn files(folder: &str) -> Vec<Vec<u8>> {
    let entries = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut paths: Vec<_> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/data/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn encoded(bytes: &[u8]) -> String {
    format!("base64:{}", base64::prelude::BASE64_STANDARD.encode(bytes))
}

#[track_caller]
fn read(text: &str) -> String {
    CellTable::parse(text).unwrap_or_else(|cause| panic!("{text:?}: {cause}")).write()
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let cause = CellTable::parse(text).expect_err(text);
    assert!(cause.contains(words), "{:?}: {cause}", text.get(..100).unwrap_or(text));
}

fn npy(dtype: &str, shape: &str, data: &[u8]) -> String {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': {shape}, }}\n");
    encoded(&[b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), data].concat())
}

#[test]
fn the_first_row_is_at_the_top_and_points_outside_take_the_nearest_cell() {
    let table = CellTable::parse("1,2,3;4,5,6").unwrap();
    let at = |x, y| table.at(&Rect::new(-1.0, 2.0, 1.0, 3.0), Point::new(x, y));
    assert_eq!(
        [at(-0.5, 2.5), at(0.5, 2.5), at(1.5, 1.5), at(2.0, 1.0), at(-9.0, 9.0)],
        [1.0, 2.0, 6.0, 6.0, 1.0]
    );
    assert_eq!((table.size(), table.range()), ([3, 2], [1.0, 6.0]));
    assert_ne!(table, CellTable::parse("1,2;3,4;5,6").unwrap());
}

#[test]
fn text_is_read_as_people_save_it() {
    for text in [
        USUAL,
        "1.5,200,3;0.25,50,6",
        "1.5 200 3; 0.25 50 6",
        "1.5,200,3\n0.25,50,6",
        "\u{feff}1.5, 200, 3,\r\n\r\n0.25, 50, 6,\r\n,,,\r\n",
        "1.5,200,3\r0.25,50,6\r",
        "sep=;\n1,5;200;3\n0,25;50;6\n",
        "1,5\t200\t3\n0,25\t50\t6\n",
        "  1,5  200 3\n 0,25 50\t6\n",
        "\"1,5\",200,3\n\"0,25\",50,6\n",
        "# Layer 3\n1.5D+00 2.0d2 3 # top\n% next\n.25 5E1 +6\n",
        "Layer 36\n1.5 200 3\n0.25 50 6\n",
        "SPE10 layer 36\n1.5 200 3\n0.25 50 6\nSource: a survey of 2001\n",
        "Permeability; in mD,,\n\na,b,c\nmD,mD,mD\n1.5,200,3\n0.25,50,6\n",
        ",,,\n,1.5,200,3\n,0.25,50,6\n",
        "0,1,2\n1.5,200,3\n0.25,50,6\n",
        ",1,2,3\n1,1.5,200,3\n2,0.25,50,6\n",
        ",a,b,c\n7,1.5,200,3\n4,0.25,50,6\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,200,3\n\"2\",0.25,50,6\n",
        "V1 V2 V3\n1 1.5 200 3\n2 0.25 50 6\n",
        "\"1\",\"2\",\"3\"\n1.5,200,3\n0.25,50,6\n",
        "y\\x;0,5;1,5;2,5\n1,5;1,5;200;3\n0,5;0,25;50;6\n",
        "row,a,b,c\n1,1.5,200,3\n2,0.25,50,6\n",
        "row 1\t1.5\t200\t3\nrow 2\t0.25\t50\t6\n",
        "3x2:1.5\n200\n3\n0.25\n50\n6\n",
        "3x2:1,5\n200\n3\n0,25\n50\n6\n",
        "3x2:1.5 200 3 0.25\n50 6\n",
        "3x2:,0\n0,1.5\n1,200\n2,3\n3,0.25\n4,50\n5,6\n",
    ] {
        assert_eq!(read(text), USUAL, "{text:?}");
        let wide = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        for bytes in [text.into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            assert_eq!(read(&encoded(&bytes)), USUAL, "{text:?}");
            assert!(CellTable::is_table(&bytes), "{text:?}");
        }
    }
    assert_eq!(read("1.234,5;2\n3;4 000\n"), "2x2:1234.5,2,3,4000");
    assert_eq!(read("1,2,3\n4,5,6\n7,8,9\n"), "3x3:1,2,3,4,5,6,7,8,9");
    assert_eq!(read(",a,b\n-,-,-\n0,1,2\n1,3,4\n"), "2x2:1,2,3,4");
    assert_eq!(read("7"), "1x1:7");
}

#[test]
fn files_of_numpy_pandas_and_eclipse_are_read() {
    let names = "float64.npy float16.npy big-endian-fortran-2.npy singleton.npy pandas.csv pandas-semicolons.csv permx.inc";
    for name in names.split(' ') {
        assert_eq!(read(&encoded(&sample(name))), USUAL, "{name}");
    }
    assert_eq!(read(&encoded(&sample("int16-3.npy"))), "3x2:1,200,3,4,50,600");
    assert_eq!(read(&format!("3x2:{}", encoded(&sample("list.npy")))), USUAL);
    assert_eq!(
        read("SPECGRID\n2 1 2 1 F /\nPERMX\n3*7 -- top\n8/ done\nMULTIPLY\nPERMZ 0.1 /\n/\n"),
        "2x2:7,7,7,8"
    );
}

#[test]
fn greys_are_logarithmic_between_black_and_white() {
    for name in ["grey.png", "grey-16.png", "grey-rgba.png", "grey-palette.png"] {
        let file = encoded(&sample(name));
        assert_eq!(CellTable::question(&file), Some(TableQuestion::Range { size: [3, 2] }));
        let table = CellTable::parse(&format!("0.1..100:{file}")).unwrap();
        assert_eq!(table.range(), [0.1, 100.0]);
        let top = [0.5, 1.5, 2.5].map(|x| table.at(&Rect::new(0.0, 3.0, 0.0, 2.0), Point::new(x, 1.5)));
        assert_eq!(top.map(|value| value as f32), [0.1, 1.0, 10.0], "{name}");
    }
    assert_refused(&encoded(&sample("coloured.png")), "row 2, column 3: the pixel is coloured");
    assert_refused(&format!("0..1:{}", encoded(&sample("grey.png"))), "0 is not positive");
    assert_refused(&format!("1..2:{}", encoded(&sample("grey.png")[..50])), "cut short");
    let mut broken = Vec::new();
    let mut encoder = png::Encoder::new(&mut broken, 1, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(vec![0; 4]);
    encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
    assert_refused(&format!("1..2:{}", encoded(&broken)), "damaged");
}

#[test]
fn a_list_asks_for_its_shape_and_offers_the_smoothest_first() {
    let value = |index: usize| 3.0 + (0.4 * (index % 12) as f64).sin() + (0.1 * (index / 12) as f64).cos();
    let list: String = (0..12 * 30).map(|index| format!("{}\n", value(index))).collect();
    let Some(TableQuestion::Shape { count: 360, shapes }) = CellTable::question(&list) else { panic!() };
    assert_eq!(shapes[0], [12, 30]);
    assert_refused(&list, "“12x30:”");
    assert_eq!(CellTable::question(&format!("12x30:{list}")), None);
    for text in ["PERMX\n6*1 /\n", &encoded(&sample("list.npy")), "1,2,3,4,5,6"] {
        assert!(matches!(CellTable::question(text), Some(TableQuestion::Shape { count: 6, .. })), "{text}");
    }
}

#[test]
fn a_bad_value_is_refused_with_its_row_and_column() {
    for bad in ["0", "-1", "nan", "NA", "inf", "1e31", "1e-31", "abc", "1.2.3", "#DIV/0!", ""] {
        for (row, column) in (0..3).flat_map(|row| (0..3).map(move |column| (row, column))) {
            let mut cells = [["5", "2.5", "9"], ["7", "1", "4"], ["3", "8", "6"]];
            cells[row][column] = bad;
            for separator in [",", ";", "\t"] {
                let text = cells.map(|cells| cells.join(separator) + "\n").concat();
                assert_refused(&text, &format!("row {}, column {}:", row + 1, column + 1));
            }
        }
    }
    for (text, words) in [
        ("1,2,3\n4,5\n7,8,9\n", "row 2, column 3: this row has a length of 2"),
        ("1,2;3,4,5;6,7", "row 2, column 3:"),
        ("3x2:1,2,3,4,-5,6", "row 2, column 2: -5 is not positive"),
        (",a,b\n0,1,2\n1,3,x\n", "row 2, column 2 (line 3 of the file)"),
        ("a,b,c\n1,2,\n3,4,\n", "row 1, column 3"),
        ("NaN,NaN\n1,2\n3,4\n", "row 1, column 1"),
        ("1,5;2\n2.5;3\n", "another decimal mark"),
        ("2x2:PERMX\n2*1\n2* /", "row 2, column 1 (line 3 of the file): the value is missing"),
        ("PERMX\n2*1 0 /", "value 3 (line 2"),
        (&npy("|i1", "(2, 2)", &[1, 2, 255, 4]), "row 2, column 1: -1 is not positive"),
    ] {
        assert_refused(text, words);
    }
}

#[test]
fn two_plausible_readings_are_refused_until_a_shape_chooses() {
    let table = "1,2,3\n1.5,200,3\n0.25,50,6\n";
    assert_refused(table, "“3x2:” to leave it out, or with “3x3:”");
    assert_eq!(read(&format!("3x2:{table}")), USUAL);
    assert_eq!(read(&format!("3x3:{table}")), "3x3:1,2,3,1.5,200,3,0.25,50,6");
    let table = "1,0.5,7\n2,9,4\n3,2,8\n";
    assert_refused(table, "first column");
    assert_eq!(read(&format!("2x3:{table}")), "2x3:0.5,7,9,4,2,8");
    assert_refused("1,500\t2\n3\t4\n", "between thousands");
    assert_refused(&"1,5\n".repeat(20), "decimal comma");
    assert_refused("x,y,k\n1,1,5\n2,1,6\n1,2,7\n2,2,9\n", "x, y and a value");
    assert_refused(",a,b\nu,1,2\nv,3,4\nTotal,4,6\n", "“Total”");
}

#[test]
fn a_file_that_contradicts_itself_or_its_prefix_is_refused() {
    for (text, words) in [
        ("", "no table"),
        ("2x3:1,2,3\n4,5,6\n", "own shape is 3x2"),
        ("2x2:1,2,3", "needs 4 values"),
        ("0x2:1", "at least one"),
        ("1..2:1,2;3,4", "only a picture"),
        ("PERMX\n1 2 3\n", "closing"),
        ("PORO\n1 2\n3 4\n/\n", "no PERMX"),
        ("PERMX\n1 /\nPERMX\n2 /\n", "second PERMX"),
        ("PERMX\n1 /\nMULTIPLY\n'PERMX' 2 /\n/\n", "line 4: MULTIPLY changes PERMX"),
        ("DIMENS\n60 220 85 /\nPERMX\n1 /\n", "60 × 220 × 85"),
        (&npy("<c16", "(1, 1)", &[0; 16]), "<c16"),
        (&npy("<f8", "(2, 2)", &[0; 16]), "ends before"),
    ] {
        assert_refused(text, words);
    }
}

#[test]
fn the_limits_are_stated() {
    assert_eq!(CellTable::parse("512x512:PERMX\n262144*1 /").unwrap().size(), [512, 512]);
    let mut bomb = Vec::new();
    png::Encoder::new(&mut bomb, 100_000, 100_000).write_header().unwrap();
    for text in [
        "PERMX\n262145*1 /",
        "PERMX\n99999999999999999999999*1 /",
        "513x512:1",
        &npy("<f8", "(4294967296, 4294967296)", &[]),
        &encoded(&bomb),
        &"1,".repeat(262_145),
    ] {
        assert_refused(text, "262,144 values");
    }
    assert_refused(&" ".repeat(8_000_001), "8 MB");
    assert_refused(&encoded(&vec![b' '; 8_000_001]), "8 MB");
}

#[test]
fn tables_are_told_from_meshes_scenarios_and_lessons() {
    let tables = ["1 2 3\n4 5 6\n", "9 1 1\n1 0 1\n1 1 1\n", "Grid data\n1 2\n3 4\n", "# k\n1,2\n3,x\n"];
    for bytes in files("tests/data/tables").into_iter().chain(tables.map(Vec::from)) {
        assert!(CellTable::is_table(&bytes), "{}", String::from_utf8_lossy(&bytes));
    }
    let others = [
        "",
        "{\"table\": [[1,2],\n[3,4]]}",
        "method=patch&patch=0.1,0.4,0.1,0.4",
        "# Title\n\nIt has 2 steps.\n",
    ];
    for bytes in [files("tests/data/meshes"), files("lessons"), others.map(Vec::from).into()].concat() {
        assert!(!CellTable::is_table(&bytes), "{}", String::from_utf8_lossy(&bytes));
    }
}

/// Rows of values from the whole range that a table may have.
fn rows(least: usize) -> impl Strategy<Value = Vec<Vec<f64>>> {
    let value = (-29.9..29.9).prop_map(|exponent| 10_f64.powf(exponent));
    (least..7).prop_flat_map(move |columns| {
        prop::collection::vec(prop::collection::vec(value.clone(), columns), least..7)
    })
}

fn compact(rows: &[Vec<f64>]) -> String {
    let values: Vec<String> = rows.concat().iter().map(|value| format!("{value:e}")).collect();
    format!("{}x{}:{}", rows[0].len(), rows.len(), values.join(","))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_written_form_is_read_back_exactly(rows in rows(1)) {
        let table = CellTable::parse(&compact(&rows)).unwrap();
        prop_assert_eq!(CellTable::parse(&table.write()).unwrap(), table);
    }

    #[test]
    fn separators_marks_and_labels_do_not_change_a_table(
        rows in rows(2),
        separator in prop::sample::select(vec![",", ";", "\t", ", ", "  "]),
        [has_commas, has_quotes, has_header, has_index, has_returns] in any::<[bool; 5]>(),
    ) {
        let cell = |value: &f64| {
            let has_commas = has_commas && (has_quotes || !separator.contains(','));
            let text = format!("{value:e}").replace('.', if has_commas { "," } else { "." });
            if has_quotes { format!("\"{text}\"") } else { text }
        };
        let line = |label: String, cells: Vec<String>| {
            let cells: Vec<String> = has_index.then_some(label).into_iter().chain(cells).collect();
            cells.join(separator) + if has_returns { "\r\n" } else { "\n" }
        };
        let header = has_header.then(|| line(String::new(), (0..rows[0].len()).map(|i| i.to_string()).collect()));
        let body = rows.iter().enumerate().map(|(i, row)| line(i.to_string(), row.iter().map(cell).collect()));
        let text: String = header.into_iter().chain(body).collect();
        prop_assert_eq!(CellTable::parse(&text), CellTable::parse(&compact(&rows)), "{}", text);
    }

    #[test]
    fn a_damaged_file_is_refused_or_gives_a_valid_table(
        mut bytes in prop::sample::select(files("tests/data/tables")),
        edits in prop::collection::vec(any::<(prop::sample::Index, u8, bool)>(), 1..4),
    ) {
        for (place, byte, is_removed) in edits {
            let at = place.index(bytes.len());
            bytes.splice(at..=at, (!is_removed).then_some(byte));
        }
        CellTable::is_table(&bytes);
        for prefix in ["", "3x2:", "1..10:"] {
            if let Ok(table) = CellTable::parse(&format!("{prefix}{}", encoded(&bytes))) {
                prop_assert_eq!(CellTable::parse(&table.write()), Ok(table));
            }
        }
    }
}
