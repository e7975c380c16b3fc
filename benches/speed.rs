//! Times decoding and drawing, and prints each measurement's name and median in milliseconds.
//! `benches/compare.py` sets these beside the times of other programs.
//!
//!     WXLENS_CORPUS=FOLDER cargo bench --bench speed

use std::error::Error;
use std::hint::black_box;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use wxlens::{LatLon, Product, RenderOptions, Renderer};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// How often each measurement is repeated.
const ROUNDS: usize = 61;
/// The first bytes of a bzip2 stream.
const BZIP2_MAGIC: &[u8] = b"BZh";

fn main() -> Result<()> {
    let corpus = std::env::var_os("WXLENS_CORPUS")
        .map(PathBuf::from)
        .ok_or("set WXLENS_CORPUS to the folder of real files")?;
    measure_run_length_decoding(&corpus)?;
    measure_bzip2_decoding(&corpus)?;
    measure_drawing(&corpus)
}

fn measure_run_length_decoding(corpus: &Path) -> Result<()> {
    let mut files = read_files(&corpus.join("series/N0ROKX"), "")?;
    files.extend(read_files(&corpus.join("series/N1SOKX"), "")?);
    measure("decode_run_length", |_| decode_all(&files))
}

/// Times the decoding of compressed products, and the share of it that is bzip2's.
fn measure_bzip2_decoding(corpus: &Path) -> Result<()> {
    let files = read_files(&corpus.join("spg"), "Level3_STL_T")?;
    let mut decoding_ms = Vec::new();
    let mut unpacking_ms = Vec::new();
    // The two take turns, so that a change in the machine's load falls on both alike.
    for _ in 0..ROUNDS {
        decoding_ms.push(time_ms(|| decode_all(&files))?);
        unpacking_ms.push(time_ms(|| unpack_all(&files))?);
    }
    print_median("decode_bzip2", decoding_ms);
    print_median("bzip2_alone", unpacking_ms);
    Ok(())
}

/// Times a sweep at 1920x1080, first as the view moves and then as the product changes.
fn measure_drawing(corpus: &Path) -> Result<()> {
    let path = corpus.join("spg/Level3_STL_TZ0_20211211_0200.nids");
    // The file is decoded twice, so that the renderer cannot tell that the frames are the same.
    let frames = [open_first(&path)?, open_first(&path)?];
    let mut renderer = Renderer::default();
    let mut options = RenderOptions::default();
    options.size = [1920, 1080];

    measure("pan", |round| {
        options.center = Some(LatLon::new(38.8, -90.7 + 0.007 * round as f64));
        black_box(renderer.render(&frames[..1], &options)?);
        Ok(())
    })?;
    measure("next_frame", |round| {
        let frame = std::slice::from_ref(&frames[round % 2]);
        black_box(renderer.render(frame, &options)?);
        Ok(())
    })
}

/// Runs `work` with the number of each round, and prints the median time.
fn measure(name: &str, mut work: impl FnMut(usize) -> Result<()>) -> Result<()> {
    if !is_wanted(name) {
        return Ok(());
    }
    let mut times_ms = Vec::new();
    for round in 0..ROUNDS {
        times_ms.push(time_ms(|| work(round))?);
    }
    print_median(name, times_ms);
    Ok(())
}

/// Names on the command line pick measurements, for a profiler. With none, all are wanted.
fn is_wanted(name: &str) -> bool {
    let picked: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    picked.is_empty() || picked.iter().any(|argument| argument == name)
}

fn time_ms(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let started = Instant::now();
    work()?;
    Ok(started.elapsed().as_secs_f64() * 1000.0)
}

fn print_median(name: &str, mut times_ms: Vec<f64>) {
    times_ms.sort_by(f64::total_cmp);
    println!("{name} {:.3}", times_ms[times_ms.len() / 2]);
}

/// The bytes of each file of a folder whose name begins with `prefix`.
fn read_files(folder: &Path, prefix: &str) -> Result<Vec<Vec<u8>>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)?.flatten() {
        if entry.file_name().to_string_lossy().starts_with(prefix) {
            files.push(std::fs::read(entry.path())?);
        }
    }
    Ok(files)
}

fn open_first(path: &Path) -> Result<Arc<Product>> {
    Ok(Arc::new(wxlens::open(path)?.remove(0)))
}

fn decode_all(files: &[Vec<u8>]) -> Result<()> {
    for bytes in files {
        black_box(wxlens::decode(bytes, "")?);
    }
    Ok(())
}

/// Unpacks the bzip2 stream of each file, and decodes nothing.
fn unpack_all(files: &[Vec<u8>]) -> Result<()> {
    for bytes in files {
        let start = bytes
            .windows(BZIP2_MAGIC.len())
            .position(|window| window == BZIP2_MAGIC)
            .ok_or("not packed")?;
        let mut unpacked = Vec::with_capacity(1 << 20);
        bzip2::bufread::BzDecoder::new(&bytes[start..]).read_to_end(&mut unpacked)?;
        black_box(unpacked);
    }
    Ok(())
}
