//! What is written in any supported dress reads back the same, and no bytes cause a panic.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::workbook::{sheet, workbook};
use crate::{points, read};

#[derive(Clone, Debug)]
struct Dress {
    /// Empty for a workbook.
    delimiter: &'static str,
    line_end: &'static str,
    encoding: &'static str,
    /// Each of the other habits is on or off.
    habits: u16,
}

const HEADER: u16 = 1;
const TITLES: u16 = 2;
const MATRIX: u16 = 4;
const DECIMAL_COMMAS: u16 = 8;
const PADDING: u16 = 16;
const EMPTY_ROWS: u16 = 32;
const EMPTY_COLUMNS: u16 = 64;
const NOTES: u16 = 128;
const DESCENDING: u16 = 256;
const REPEATED_ROW: u16 = 512;
const QUOTES: u16 = 1024;

impl Dress {
    fn has(&self, habit: u16) -> bool {
        self.habits & habit != 0
    }

    /// The fields of sorted points, whose second input has `width` values if there is one.
    fn rows(&self, points: &[Vec<f64>], width: usize) -> Vec<Vec<String>> {
        let number = |value: f64| {
            let text = if value.fract() == 0.0 { value.to_string() } else { format!("{value:.4}") };
            if self.has(DECIMAL_COMMAS)
                && !self.delimiter.is_empty()
                && (self.delimiter != "," || self.has(QUOTES))
            {
                text.replace('.', ",")
            } else {
                text
            }
        };
        let (header, mut rows): (Vec<String>, Vec<Vec<String>>) = if self.has(MATRIX)
            && points[0].len() == 3
        {
            let top = [if self.has(HEADER) { "Höhe" } else { "" }.to_owned()]
                .into_iter()
                .chain(points[..width].iter().map(|point| number(point[1])));
            let row = |row: &[Vec<f64>]| {
                [row[0][0]]
                    .into_iter()
                    .chain(row.iter().map(|point| point[2]))
                    .map(number)
                    .collect()
            };
            (top.collect(), points.chunks(width).map(row).collect())
        } else {
            let names = ["Höhe [m]", "T (°C)", "Größe"][3 - points[0].len()..]
                .iter()
                .filter(|_| self.has(HEADER));
            (
                names.map(|&name| name.into()).collect(),
                points.iter().map(|point| point.iter().copied().map(number).collect()).collect(),
            )
        };
        if self.has(DESCENDING) {
            rows.reverse();
        }
        if self.has(REPEATED_ROW) {
            rows.push(rows[0].clone());
        }
        if self.has(NOTES) {
            rows[1].extend(["", "checked twice"].map(String::from));
        }
        if self.has(EMPTY_ROWS) {
            rows.insert(1, vec![String::new(); 3]);
        }
        rows.insert(0, header);
        if self.has(EMPTY_COLUMNS) {
            rows.iter_mut().for_each(|row| row.insert(0, String::new()));
        }
        if self.has(TITLES) {
            rows.splice(
                0..0,
                [vec!["Prüfstand 3".into()], vec!["# measured in 2024".into()], Vec::new()],
            );
        }
        rows
    }

    fn bytes(&self, rows: &[Vec<String>]) -> Vec<u8> {
        if self.delimiter.is_empty() {
            return workbook(&[sheet(rows)]);
        }
        let field = |text: &String| {
            let text = if self.has(QUOTES) && !text.is_empty() && !text.starts_with('#') {
                format!("\"{text}\"")
            } else {
                text.clone()
            };
            if self.has(PADDING) { format!("{text:>12} ") } else { text }
        };
        let text: String = rows
            .iter()
            .map(|row| {
                row.iter().map(field).collect::<Vec<_>>().join(self.delimiter) + self.line_end
            })
            .collect();
        let marked = format!("\u{feff}{text}");
        match self.encoding {
            "utf-8" => text.into_bytes(),
            "utf-8 with a mark" => marked.into_bytes(),
            "utf-16le" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "utf-16le with no mark" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.chars().map(|c| c as u8).collect(),
        }
    }
}

fn dresses() -> impl Strategy<Value = Dress> {
    let encodings = &[
        "utf-8",
        "utf-8 with a mark",
        "utf-16le",
        "utf-16be",
        "utf-16le with no mark",
        "windows-1252",
    ];
    (
        select(&[",", ";", "\t", " ", ""]),
        select(&["\n", "\r\n", "\r"]),
        select(encodings),
        0..2048_u16,
    )
        .prop_map(|(delimiter, line_end, encoding, habits)| Dress {
            delimiter,
            line_end,
            encoding,
            habits,
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_dress_reads_back_the_same(dress in dresses(), axes in vec(btree_set(-2000..2000, 2..5), 1..=2), values in vec(-40000..40000, 16)) {
        let mut expected = vec![Vec::new()];
        for axis in &axes {
            expected = expected.iter().flat_map(|point| axis.iter().map(move |&x| [&point[..], &[f64::from(x) / 2.0]].concat())).collect();
        }
        expected.iter_mut().zip(values).for_each(|(point, value)| point.push(f64::from(value) / 16.0));
        let bytes = dress.bytes(&dress.rows(&expected, axes[axes.len() - 1].len()));
        prop_assert_eq!(read(&bytes, "").map(|table| points(&table)), Ok(expected), "{}", String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn no_text_causes_a_panic(
        pieces in vec(select(&["0", "1", "2", "3", "1", "2", ",", ",", ",", ";", " ", "\t", "\n", "\n", "\n", "\r", ".", "-", "e", "\"", "(", ")", "#", "=", "x", "NA", "é", "\u{1}", "1e308"]), 0..60),
        flags in select(&["", "", "--layout matrix", "--layout long", "--inputs 1 --outputs 2", "--delimiter space", "--duplicates mean", "--outputs x"]),
    ) {
        if let Ok(table) = read(pieces.concat(), flags) {
            prop_assert!(points(&table).iter().flatten().all(|number| number.is_finite()));
        }
    }

    #[test]
    fn no_damage_to_a_file_causes_a_panic(dress in dresses(), damage in vec((any::<prop::sample::Index>(), any::<u8>()), 1..6)) {
        let grid: Vec<_> = (0..9).map(|index| vec![f64::from(index / 3), f64::from(index % 3), f64::from(index) / 4.0]).collect();
        let rows = dress.rows(&grid, 3);
        // A workbook is damaged before it is packed, since its checksums would catch anything after.
        let mut bytes = if dress.delimiter.is_empty() { sheet(&rows).into_bytes() } else { dress.bytes(&rows) };
        damage.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = if byte % 2 == 0 { byte } else { b'0' + byte % 10 });
        if dress.delimiter.is_empty() {
            bytes = workbook(&[String::from_utf8_lossy(&bytes).into_owned()]);
        }
        if let Ok(table) = read(bytes, "") {
            prop_assert!(points(&table).iter().flatten().all(|number| number.is_finite()));
        }
    }
}
