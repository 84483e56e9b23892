//! What xlsx and ods files have that text has not.

use crate::workbook::{edited_workbook, fields, merged, ods, ods_table, sheet, workbook, xlsx};
use crate::{assert_value, read};

#[test]
fn the_only_sheet_with_numbers_is_read() {
    let [cover, curve] = ["Read me", "0,1\n1,2"].map(|text| sheet(&fields(text)));
    assert_value(workbook(&[cover, curve.clone()]), "", &[1.0], &[2.0], "the sheet \"s2\"");
    let far = r#"<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>far</t></is></c></row></sheetData>"#;
    assert_value(workbook(&[curve.replace("</sheetData>", far)]), "", &[1.0], &[2.0], "");
}

#[test]
fn a_hidden_sheet_is_named() {
    let sheets = ["0,1\n1,2", "0,1\n1,3"].map(|text| sheet(&fields(text)));
    let book =
        edited_workbook(&sheets, |xml| xml.replace("name=\"s1\"", "name=\"s1\" state=\"hidden\""));
    assert_value(&book, "", &[1.0], &[3.0], "pass --sheet s1 for the hidden sheet");
    assert_value(&book, "--sheet s1", &[1.0], &[2.0], "");
}

#[test]
fn hidden_rows_and_columns_are_named() {
    let rows =
        sheet(&fields("x,z\n0,0\n1,9\n2,2")).replace("<row r=\"3\"", "<row hidden=\"1\" r=\"3\"");
    let ods_rows = ods_table(&fields("x,z\n0,0\n1,9\n2,2"))
        .replacen("<table:table-row>", "<table:table-row >", 2)
        .replacen("<table:table-row>", "<table:table-row table:visibility=\"filter\">", 1);
    for book in [workbook(&[rows]), ods(&ods_rows)] {
        assert_value(&book, "", &[1.0], &[9.0], "pass --skip-hidden to leave out the hidden row 3");
        assert_value(&book, "--skip-hidden", &[1.0], &[1.0], "");
        assert_eq!(read(&book, "--skip-hidden").unwrap().warnings, []);
    }
    let columns = r#"<cols><col min="3" max="3" hidden="true"/></cols>"#.to_owned()
        + &sheet(&fields("x,z,old\n0,0,5\n1,9,1\n2,2,7"));
    let book = workbook(&[columns]);
    assert_value(&book, "", &[1.0, 9.0], &[1.0], "the hidden column 3");
    assert_value(&book, "--skip-hidden", &[1.0], &[9.0], "");
}

#[test]
fn merged_cells() {
    let book = |text, ranges: &[&str]| workbook(&[merged(text, ranges)]);
    let bands = book(
        "source,35,,45\n,heat,power,heat,power\n-5,6,2,5,3\n5,8,1,7,2",
        &["A1:A2", "B1:C1", "D1:E1"],
    );
    assert_value(&bands, "", &[5.0, 40.0], &[7.5, 1.5], "z2 = \"power\"");
    assert_value(&bands, "--outputs heat", &[5.0, 40.0], &[7.5], "x1 = \"source\"");
    let groups = book(
        "flow,Pump A,,Pump B\n,head,power,head,power\n0,6,2,5,3\n2,8,1,7,2",
        &["A1:A2", "B1:C1", "D1:E1"],
    );
    assert_value(groups, "--inputs flow --outputs 'Pump B head'", &[1.0], &[6.0], "");
    let titled =
        book(",,sink\n,,35,45\nsource,-5,3,2\n,5,4,\n,15,5,4", &["C1:D1", "A3:A5", "C4:D4"]);
    assert_value(titled, "", &[5.0, 45.0], &[4.0], "3×2 grid");
    let grouped =
        book("flow,speed,head\n8,2000,24\n16,,20\n10,3000,50\n20,,44", &["B2:B3", "B4:B5"]);
    assert_value(grouped, "", &[15.0, 3000.0], &[47.0], "2 lines");
    let wide = book("x,,z\n0,,1\n2,,5", &["A1:B1", "C1:D1", "A2:B2", "C2:D2", "A3:B3", "C3:D3"]);
    assert_value(wide, "", &[1.0], &[3.0], "");
}

#[test]
fn formulas_and_dates_that_are_not_needed_do_no_harm() {
    assert_value(
        xlsx("x,z\n0,1\n2,5\nTotal,=SUM(B2:B3)"),
        "",
        &[1.0],
        &[3.0],
        "\"Total\" is not data",
    );
    assert_value(
        xlsx("day,x,z,w\n@45000,0,1,=B2\n@45001,2,5,=B3"),
        "--inputs x --outputs z",
        &[1.0],
        &[3.0],
        "",
    );
}

#[test]
fn an_ods_file_repeats_and_spans_its_cells() {
    let repeated = r#"<table:table-cell table:number-columns-repeated="2" office:value="4"><office:annotation><text:p>why</text:p></office:annotation></table:table-cell>"#;
    let spanned = r#"<table:table-cell table:number-columns-spanned="2" office:value="7"/><table:covered-table-cell/>"#;
    let empty = r#"<table:table-row table:number-rows-repeated="1048570"><table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>"#;
    let table =
        ods_table(&fields(&format!("P&amp;<text:s/>Q,1,2\n0,1,2\n1,{repeated}\n2,{spanned}")));
    assert_value(
        ods(&table.replace("</table:table>", empty)),
        "",
        &[1.5, 2.0],
        &[5.5],
        "x1 = \"P& Q\"",
    );
}
