//! Writes the least that is an xlsx or an ods file.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The fields of comma-separated text.
pub fn fields(text: &str) -> Vec<Vec<String>> {
    text.lines().map(|line| line.split(',').map(String::from).collect()).collect()
}

/// The XML of a sheet. A field that Rust reads as a number is one, `=…` is a formula with no stored
/// value, and `@…` a number shown as a date.
pub fn sheet(rows: &[Vec<String>]) -> String {
    let mut xml = String::from("<sheetData>");
    for (line, row) in (1..).zip(rows) {
        xml += &format!("<row r=\"{line}\">");
        for (column, text) in ('A'..='Z').zip(row).filter(|(_, text)| !text.is_empty()) {
            xml += &match text.parse::<f64>() {
                Ok(_) => format!("<c r=\"{column}{line}\"><v>{text}</v></c>"),
                _ if text.starts_with('=') => {
                    format!("<c r=\"{column}{line}\"><f>{}</f></c>", &text[1..])
                }
                _ if text.starts_with('@') => {
                    format!("<c r=\"{column}{line}\" s=\"1\"><v>{}</v></c>", &text[1..])
                }
                Err(_) => {
                    format!("<c r=\"{column}{line}\" t=\"inlineStr\"><is><t>{text}</t></is></c>")
                }
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData>"
}

/// A sheet of comma-separated text, with ranges such as `A1:B1` merged.
pub fn merged(text: &str, ranges: &[&str]) -> String {
    let merges: String =
        ranges.iter().map(|range| format!("<mergeCell ref=\"{range}\"/>")).collect();
    format!("{}<mergeCells>{merges}</mergeCells>", sheet(&fields(text)))
}

/// A workbook of one sheet of comma-separated text.
pub fn xlsx(text: &str) -> Vec<u8> {
    workbook(&[sheet(&fields(text))])
}

/// A workbook of sheets named `s1`, `s2` and so on.
pub fn workbook(sheets: &[String]) -> Vec<u8> {
    edited_workbook(sheets, |xml| xml)
}

/// The same, with an edit to the part that lists the sheets.
pub fn edited_workbook(sheets: &[String], edit: impl Fn(String) -> String) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!("<Relationship Id=\"r{id}\" Type=\"{OFFICE}/{kind}\" Target=\"{target}\"/>")
    };
    let (mut parts, mut names, mut links) = (Vec::new(), String::new(), String::new());
    for (id, sheet) in (1..).zip(sheets) {
        names += &format!("<sheet name=\"s{id}\" sheetId=\"{id}\" r:id=\"r{id}\"/>");
        links += &link(id, "worksheet", &format!("worksheets/s{id}.xml"));
        parts.push((format!("xl/worksheets/s{id}.xml"), format!("<worksheet>{sheet}</worksheet>")));
    }
    let root = link(0, "officeDocument", "xl/workbook.xml");
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    parts.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            edit(format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{names}</sheets></workbook>")),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    pack(&parts)
}

/// The XML of an ods table, where a field that Rust reads as a number is one.
pub fn ods_table(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(_) => format!("<table:table-cell office:value-type=\"float\" office:value=\"{text}\"/>"),
        Err(_) if text.starts_with('<') => text.clone(),
        Err(_) => format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>"),
    };
    let row = |row: &Vec<String>| {
        format!("<table:table-row>{}</table:table-row>", row.iter().map(cell).collect::<String>())
    };
    format!(
        "<table:table table:name=\"s1\">{}</table:table>",
        rows.iter().map(row).collect::<String>()
    )
}

/// An ods file with this content.
pub fn ods(content: &str) -> Vec<u8> {
    pack(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        (
            "content.xml".into(),
            format!("<office:document-content>{content}</office:document-content>"),
        ),
    ])
}

fn pack(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
