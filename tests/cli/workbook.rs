//! Writes the least that is an xlsx file.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The XML of rows, where a field that Rust reads as a number is one.
pub fn sheet(rows: &[Vec<String>]) -> String {
    let mut xml = String::new();
    for (line, row) in (1..).zip(rows) {
        xml += &format!("<row r=\"{line}\">");
        for (column, text) in ('A'..='Z').zip(row).filter(|(_, text)| !text.is_empty()) {
            xml += &match text.parse::<f64>() {
                Ok(_) => format!("<c r=\"{column}{line}\"><v>{text}</v></c>"),
                Err(_) => {
                    format!("<c r=\"{column}{line}\" t=\"inlineStr\"><is><t>{text}</t></is></c>")
                }
            };
        }
        xml += "</row>";
    }
    xml
}

/// A workbook of sheets named `s1`, `s2` and so on.
pub fn workbook(sheets: &[String]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: String| {
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    };
    let link = |id: usize, kind: &str, target: &str| {
        format!("<Relationship Id=\"r{id}\" Type=\"{OFFICE}/{kind}\" Target=\"{target}\"/>")
    };
    add(
        "_rels/.rels",
        format!("<Relationships>{}</Relationships>", link(0, "officeDocument", "xl/workbook.xml")),
    );
    let (mut names, mut links) = (String::new(), String::new());
    for (id, rows) in (1..).zip(sheets) {
        names += &format!("<sheet name=\"s{id}\" sheetId=\"{id}\" r:id=\"r{id}\"/>");
        links += &link(id, "worksheet", &format!("worksheets/s{id}.xml"));
        add(
            &format!("xl/worksheets/s{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    add(
        "xl/workbook.xml",
        format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{names}</sheets></workbook>"),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    zip.finish().unwrap().into_inner()
}
