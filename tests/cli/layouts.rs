//! Files with several functions, or that lie another way round.

use crate::{assert_value, case, read};

#[test]
fn a_number_above_each_curve_is_its_first_input() {
    assert_value(case("speed_blocks.csv"), "", &[3000.0, 15.0], &[47.0], "2 blocks");
    assert_value(case("speed_blocks.csv"), "--block 2", &[12.0], &[22.0], "a curve of 3 points");
    assert_value(case("speed_blocks.csv"), "--where 1=2000", &[12.0], &[22.0], "");
    assert_value(
        "n,3000\n10,50\n20,44\nn,2000\n8,24\n16,20\n",
        "--where n=2000",
        &[12.0],
        &[22.0],
        "",
    );
    assert_value(
        "n = 1 450\n10,50\n20,44\nn = 950\n8,24\n16,20\n",
        "",
        &[1450.0, 15.0],
        &[47.0],
        "",
    );
    for heading in [
        "N",
        ",N",
        "N rpm",
        "speed = N",
        "# speed: N rpm",
        "Speed N rpm\nflow,head",
        "speed,N\nflow,head",
        "\nN\nflow,head",
    ] {
        let [fast, slow] = ["3000", "2000"].map(|speed| heading.replace('N', speed));
        let table = format!("{fast}\n10,50\n20,44\n30,30\n{slow}\n8,24\n16,20\n24,13\n");
        for table in [table.replace(',', " "), format!("Pump map\n{table}"), table] {
            assert_value(table, "", &[3000.0, 15.0], &[47.0], "x1 = ");
        }
    }
    for heading in ["3000,,,2000\nflow,head,,flow,head", "flow,3000,,flow,2000"] {
        let beside = format!("{heading}\n10,50,,8,24\n20,44,,16,20\n30,30,,,\n");
        assert_value(&beside, "", &[2000.0, 12.0], &[22.0], "");
        assert_value(beside.replace(",,", ","), "", &[3000.0, 25.0], &[37.0], "");
    }
    let matrices = "T = 20\n,1,2\n0,1,2\n1,3,4\nT = 40\n,1,2\n0,5,6\n1,7,8\n";
    assert_value(matrices, "", &[30.0, 1.0, 2.0], &[6.0], "2×2×2 grid");
    assert_value(matrices.replace(',', " "), "--where T=40", &[1.0, 2.0], &[8.0], "2×2 grid");
}

#[test]
fn a_number_in_the_header_of_one_curve_is_a_name() {
    assert_eq!(read("mw,2024\n0,1\n1,2\n2,4\n", "").unwrap().labels, ["mw", "2024"]);
}

#[test]
fn breaks_that_leave_a_table_whole() {
    for between in ["", "# high range", "x,z", "Page 2\nx,z", "changed the gauge"] {
        assert_value(
            format!("Page 1\nx,z\n0,0\n1,2\n{between}\n2,6\n3,7\n"),
            "",
            &[1.5],
            &[4.0],
            "4 points",
        );
    }
    for scans in [
        "0 0 1\n0 1 2\n\n1 0 3\n1 1 4\n",
        "0 0 1\n1 0 3\n\n0 1 2\n1 1 4\n",
        "x,y,z\nlow\n0,0,1\n1,0,3\nhigh\n0,1,2\n1,1,4\n",
    ] {
        assert_value(scans, "", &[1.0, 0.5], &[3.5], "2×2 grid");
    }
    assert_value(
        "Report\n0,0\n1,2\nchanged the gauge\n2,6\n3,7\n",
        "",
        &[1.5],
        &[4.0],
        "is skipped",
    );
    assert_value(
        "0,0,1\n1,0,2\n\n2,0,3\n0,1,4\n\n1,1,5\n2,1,6\n",
        "",
        &[1.0, 0.5],
        &[3.5],
        "3×2 grid",
    );
    assert_value("0,0\n2,2\n\n0,2\n2,4\n", "--duplicates mean", &[1.0], &[2.0], "");
    assert_value("load,1,2,,3,4\n0,1,2,,3,4\n1,5,6,,7,8\n", "", &[1.0, 2.5], &[6.5], "2×4 grid");
    assert_value("x,z,,x,z\n0,1,,0,5\n1,2,,2,9\n", "--inputs 4 --outputs 5", &[1.0], &[7.0], "");
}

#[test]
fn axes_on_the_lines_above_a_matrix() {
    assert_value(case("axes_above.txt"), "--block 1", &[5.0, 2.0], &[0.37], "3×4 grid");
    assert_value(case("axes_above.txt"), "--block 1 --transpose", &[2.0, 5.0], &[0.37], "4×3 grid");
    let body = "11 14 12 8\n31 37 30 21\n26 29 22 13\n";
    for axes in [
        "0 2 4 6\n3 5 7",
        "3 5 7\n\n0 2 4 6\n",
        "ratio 3 5 7\nangle 0 2 4 6",
        "# pitch\n0 2 4 6\n# ratio\n3 5 7\n# wind\n11.4\n\n# Cp\n",
    ] {
        let table = format!("{axes}\n{body}");
        assert_value(&table, "", &[5.0, 2.0], &[37.0], "3×4 grid");
        assert_value(table.replace(' ', ","), "", &[5.0, 2.0], &[37.0], "3×4 grid");
    }
}

#[test]
fn a_curve_in_a_row() {
    assert_value(case("two_rows.csv"), "", &[5.0], &[60.0], "x1 = \"speed\" (line 1)");
    assert_value(case("two_rows.csv"), "--inputs speed --outputs power", &[5.0], &[60.0], "");
    assert_value("Fan 7\n\nspeed 8 6 4\npower 120 90 30\n", "", &[5.0], &[60.0], "(line 4)");
    assert_value(
        case("curve_per_row.csv"),
        "--transpose --inputs 1 --outputs mid",
        &[6.0],
        &[140.0],
        "",
    );
    assert_value(
        case("curve_per_row.csv"),
        "--transpose --outputs small,mid",
        &[6.0],
        &[90.0, 140.0],
        "",
    );
    assert_value(case("curve_per_row.csv"), "--where model=mid", &[6.0], &[140.0], "");
    assert_value(
        "a,0,0,1,1\nb,0,1,0,1\nz,1,2,3,4\n",
        "--transpose",
        &[1.0, 0.5],
        &[3.5],
        "2×2 grid",
    );
    assert_value("T,10,20\n1,5,6\n2,7,9\n", "--transpose", &[15.0, 2.0], &[8.0], "a matrix");
}

#[test]
fn a_matrix_under_a_row_of_names() {
    assert_value(case("text_corner.csv"), "", &[6.0, 2.0], &[0.4], "a matrix");
    assert_value("X,1,2\n4,1,3\n6,2,4\nTotal,3,7\n", "", &[6.0, 2.0], &[4.0], "is skipped");
    assert_value("c1,c2,c3\nload,1,2\n4,1,3\n6,2,4\n", "", &[6.0, 2.0], &[4.0], "a matrix");
    assert_value("load,1,2\nkW,kW,kW\n4,1,3\n6,2,4\n", "", &[6.0, 2.0], &[4.0], "a matrix");
}

#[test]
fn where_keeps_a_label_or_a_number() {
    assert_value(case("hourly_curves.csv"), "--where hour=2", &[50.0], &[1850.0], "a curve");
    assert_value(case("hourly_curves.csv"), "--where 1=2.0", &[50.0], &[1850.0], "");
    assert_value(case("labelled_curves.csv"), "--where Unit=b", &[75.0], &[1310.0], "");
    assert_value("T;0,5;1,5\n1;5;6\n2;7;9\n", "--where 2=1.5", &[1.5], &[7.5], "");
    assert_value("T,10,20\n1,5,6\n2,7,9\n", "--where T=2", &[15.0], &[8.0], "");
    let sites = "site,unit,x,z\nN,A,0,1\nN,A,1,2\nN,B,0,3\nN,B,1,4\nS,A,0,5\nS,A,1,6\n";
    assert_value(sites, "--where site=N --where unit=B", &[0.5], &[3.5], "");
}

#[test]
fn labels_that_do_not_overlap_are_one_function() {
    assert_value("range,x,z\nlow,0,0\nlow,1,2\nhigh,1,2\nhigh,3,8\n", "", &[2.0], &[5.0], "");
    assert_value("name,x,z\nidle,0,0\nrated,3,8\npart,1,2\n", "", &[2.0], &[5.0], "");
    assert_value(
        "x,z,note\n0,0,a\n3,8,a\n1,2,b\n4,9,b\n",
        "",
        &[2.0],
        &[5.0],
        "pass --where note=a ",
    );
    assert_value("x,z,note\n0,0,ok\n1,2,check\n3,8,ok\n4,9,check\n", "", &[2.0], &[5.0], "");
    assert_value("x,y,z,zone\n0,0,1,a\n0,1,2,b\n1,0,3,b\n1,1,4,a\n", "", &[1.0, 0.5], &[3.5], "");
    assert_value(
        "x,eff,z\n0,8,0\n1,9,2\n3,9,8\n4,8,9\n",
        "--inputs x --outputs z",
        &[2.0],
        &[5.0],
        "",
    );
}

#[test]
fn an_input_written_once_for_its_rows() {
    let table = "speed,flow,head\n2000,8,24\n,16,20\n,24,13\n3000,10,50\n,20,44\n";
    assert_value(table, "", &[2000.0, 12.0], &[22.0], "read as the value above it");
}
