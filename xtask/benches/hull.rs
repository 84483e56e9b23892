//! Times whole processes of our hull beside Normaliz and exact cddlib, and checks that they agree.
//!
//! `cargo bench -p mip-formulary-xtask --bench hull [-- embeddings growth general]`
//! needs Debian's `normaliz`, `libcdd-tools` and `time`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use dashu_int::IBig;
use formulary_xtask::cdd_text;
use formulary_xtask::diagonals::Diagonals;
use formulary_xtask::files::Union;
use formulary_xtask::hull::Vector;
use formulary_xtask::search::Random;

const XTASK: &str = env!("CARGO_BIN_EXE_formulary-xtask");

/// A peer is stopped after this many seconds, and its ratio is then a lower bound.
const PEER_LIMIT: f64 = 60.0;
const CDD_LIMIT: f64 = 5.0;

struct Run {
    seconds: f64,
    megabytes: f64,
    /// Standard output, unless the time ran out.
    output: Option<String>,
}

/// The median of runs that together take about two seconds, each into an empty catalog. Memory
/// comes from one more run under GNU time, whose own start would otherwise count.
fn measure(program: &str, arguments: &str, limit: f64) -> Result<Run> {
    let timed = |command: &mut Command| {
        let _ = fs::remove_dir_all("catalog");
        let start = Instant::now();
        let status = command
            .args(arguments.split(' '))
            .stdout(fs::File::create("stdout")?)
            .stderr(Stdio::null())
            .status();
        anyhow::Ok((
            status.with_context(|| format!("cannot run {:?}", command.get_program()))?,
            start.elapsed().as_secs_f64(),
        ))
    };
    let (status, first) = timed(Command::new("/usr/bin/time").args([
        "-f",
        "%M",
        "-o",
        "memory",
        "timeout",
        &limit.to_string(),
        program,
    ]))?;
    let kilobytes: f64 =
        fs::read_to_string("memory")?.lines().last().context("no memory figure")?.parse()?;
    ensure!(status.success() || first >= limit, "{program} {arguments} failed: {status}");
    let mut times = (0..((2.0 / first) as usize).min(41))
        .map(|_| Ok(timed(&mut Command::new(program))?.1))
        .collect::<Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    let output = status.success().then(|| fs::read_to_string("stdout")).transpose()?;
    Ok(Run {
        seconds: times.get(times.len() / 2).copied().unwrap_or(first),
        megabytes: kilobytes / 1024.0,
        output,
    })
}

/// The number of inequalities in cddlib's format.
fn inequalities(ine: &str) -> Option<usize> {
    let after =
        |word: &str| ine.split_once(word)?.1.split_whitespace().next()?.parse::<usize>().ok();
    Some(after("begin")? - after("linearity").unwrap_or(0))
}

/// Runs both peers on `points.ext`, and checks their numbers of facets.
fn peers(facets: usize) -> Result<[Run; 2]> {
    let generators = cdd_text::read_ext(&fs::read_to_string("points.ext")?)?.generators;
    let rows: String = generators
        .iter()
        .map(|row| row.iter().map(|entry| format!("{entry} ")).collect::<String>() + "\n")
        .collect();
    fs::write(
        "points.in",
        format!("amb_space {}\ncone {}\n{rows}", generators[0].len(), generators.len()),
    )?;
    let normaliz = |flags: &str| {
        let run = measure("normaliz", &format!("{flags} points.in"), PEER_LIMIT)?;
        let verdict = format!("\n{facets} support hyperplanes");
        ensure!(
            run.output.is_none() || fs::read_to_string("points.out")?.contains(&verdict),
            "Normaliz disagrees"
        );
        Ok(run)
    };
    // Normaliz is several times faster when held to machine words, unless they overflow.
    let normaliz = normaliz("-s -x=2 --LongLong").or_else(|_| normaliz("-s -x=2"))?;
    let cdd = measure("scdd_gmp", "points.ext", CDD_LIMIT)?;
    if cdd.output.is_some() {
        ensure!(
            inequalities(&fs::read_to_string("points.ine")?) == Some(facets),
            "cddlib disagrees"
        );
    }
    Ok([normaliz, cdd])
}

fn compare(name: &str, facets: usize, ours: &Run) -> Result<[f64; 2]> {
    let peers = peers(facets)?;
    print!("| {name} | {facets} | {:.1} ms, {:.0} MB |", 1e3 * ours.seconds, ours.megabytes);
    for peer in &peers {
        let over = if peer.output.is_some() { "" } else { "over " };
        print!(" {over}{:.2} s | {over}{:.1}× |", peer.seconds, peer.seconds / ours.seconds);
    }
    println!();
    Ok(peers.map(|peer| peer.seconds / ours.seconds))
}

const HEADER: &str =
    "\n| case | facets | ours | Normaliz | ratio | cddlib | ratio |\n|---|---|---|---|---|---|---|";

fn embeddings() -> Result<()> {
    println!("{HEADER}");
    let k1 = Diagonals::from_fn(16, 16, |_, _| false).with_triangle_bit(|_, is_lower| is_lower);
    let Union::Cells { cells, .. } = &k1.union else { unreachable!() };
    fs::write("k1.ron", format!("(name: \"k1\", cells: {cells:?}, codes: {:?})", k1.codes))?;
    let grid = |m| {
        (
            format!("modified union jack, m = {m}"),
            format!("--grid {m} --pattern modified-union-jack"),
        )
    };
    for (name, source) in [
        grid(8),
        grid(16),
        grid(32),
        ("K1 with one triangle bit, m = 16".into(), "--spec k1.ron".into()),
    ] {
        let ours = measure(XTASK, &format!("generate {source}"), PEER_LIMIT)?;
        let entry = ours
            .output
            .as_deref()
            .and_then(|report| report.split(':').next())
            .context("no entry")?;
        let export = |format| {
            Command::new(XTASK)
                .args(["export", entry, "--format", format])
                .output()
                .map(|output| output.stdout)
        };
        fs::write("points.ext", export("ext")?)?;
        compare(
            &name,
            inequalities(&String::from_utf8(export("ine")?)?).context("no facets")?,
            &ours,
        )?;
    }
    Ok(())
}

fn growth() -> Result<()> {
    println!(
        "\n| m | output | time | memory | growth of output | of time | of memory |\n|---|---|---|---|---|---|---|"
    );
    let mut base = None;
    for m in [32, 64, 128, 256] {
        let run = measure(
            XTASK,
            &format!("generate --grid {m} --pattern modified-union-jack"),
            PEER_LIMIT,
        )?;
        let bytes = fs::metadata(format!("catalog/modified-union-jack/{m}x{m}.ron"))?.len() as f64;
        let figures = [bytes / 1e6, 1e3 * run.seconds, run.megabytes];
        let base = *base.get_or_insert(figures);
        let ([output, time, memory], [a, b, c]) =
            (figures, [0, 1, 2].map(|index| figures[index] / base[index]));
        println!(
            "| {m} | {output:.2} MB | {time:.1} ms | {memory:.0} MB | {a:.0}× | {b:.0}× | {c:.0}× |"
        );
    }
    Ok(())
}

fn unstructured() -> Vec<(String, Vec<Vector>)> {
    let mut random = Random::new(0);
    let point = |coordinates: Vec<IBig>| [vec![IBig::ONE], coordinates].concat();
    let mut cases = Vec::new();
    for (dimension, count) in [(8, 60), (10, 40), (12, 36)] {
        let mut corners: Vec<usize> = (0..1 << dimension).collect();
        random.shuffle(&mut corners);
        let points = corners[..count]
            .iter()
            .map(|corner| point((0..dimension).map(|bit| (corner >> bit & 1).into()).collect()));
        cases.push((format!("random 0/1, {count} points in {dimension}-D"), points.collect()));
    }
    for (nodes, complete) in [(6, true), (7, false)] {
        // The larger graph lacks a path of three edges.
        let edges = || {
            (0..nodes)
                .flat_map(|a| (0..a).map(move |b| (a, b)))
                .filter(|&(a, b)| complete || a != b + 1 || a > 3)
        };
        let cuts = (0..1_usize << (nodes - 1)).map(|side| {
            point(edges().map(|(a, b)| ((side >> a ^ side >> b) & 1).into()).collect())
        });
        cases.push((format!("cuts of {nodes} nodes, {} edges", edges().count()), cuts.collect()));
    }
    for (dimension, count) in [(4, 200), (6, 40), (10, 24)] {
        let points = (0..count).map(|t: i32| {
            point((1..=dimension).map(|power| IBig::from(t - count / 2).pow(power)).collect())
        });
        cases.push((format!("cyclic, {count} points in {dimension}-D"), points.collect()));
    }
    for (bits, dimension, corners) in [(3, 4, 10), (4, 3, 8)] {
        let mut points = Vec::new();
        for code in (0..1_usize << bits).flat_map(|code| std::iter::repeat_n(code, corners)) {
            let place: Vec<IBig> = (0..dimension).map(|_| random.below(100).into()).collect();
            points.push(point(
                place.into_iter().chain((0..bits).map(|bit| (code >> bit & 1).into())).collect(),
            ));
        }
        cases.push((format!("embedding of {} polytopes in {dimension}-D", 1 << bits), points));
    }
    for (dimension, count) in [(3, 2000), (5, 100), (7, 40)] {
        let mut huge =
            || (0..5).fold(IBig::ZERO, |number, _| number * 100_000 + random.below(100_000));
        let points = (0..count).map(|_| point((0..dimension).map(|_| huge()).collect()));
        cases.push((format!("25 digits, {count} points in {dimension}-D"), points.collect()));
    }
    cases
}

fn general() -> Result<()> {
    println!("{HEADER}");
    let mut ratios = Vec::new();
    for (index, (name, points)) in unstructured().into_iter().enumerate() {
        cdd_text::write_ext(&mut fs::File::create("points.ext")?, &points)?;
        // Kept for profiling.
        fs::copy("points.ext", format!("general-{index}.ext"))?;
        let ours = measure(XTASK, "hull points.ext", PEER_LIMIT)?;
        ratios.push(compare(
            &name,
            ours.output.as_deref().and_then(inequalities).context("no facets")?,
            &ours,
        )?);
    }
    let mean = |peer: usize| {
        (ratios.iter().map(|ratio| ratio[peer].ln()).sum::<f64>() / ratios.len() as f64).exp()
    };
    println!("| geometric mean | | | | {:.1}× | | at least {:.0}× |", mean(0), mean(1));
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let wanted =
        |part: &str| arguments.iter().any(|argument| argument == part) || arguments == ["--bench"];
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hull");
    fs::create_dir_all(&folder)?;
    std::env::set_current_dir(folder)?;
    for (name, part) in
        [("embeddings", embeddings as fn() -> Result<()>), ("growth", growth), ("general", general)]
    {
        if wanted(name) {
            part()?;
        }
    }
    Ok(())
}
