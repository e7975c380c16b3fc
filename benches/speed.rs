//! Times decoding and drawing, and prints each median in milliseconds. `benches/compare.py` sets these beside the peers.
//!
//!     WXLENS_CORPUS=FOLDER cargo bench --bench speed

use std::error::Error;
use std::hint::black_box;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use wxlens::{LatLon, RenderOptions, Renderer};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 61;

fn timed(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let started = Instant::now();
    work().map(|()| started.elapsed().as_secs_f64() * 1000.0)
}

fn print_median(name: &str, mut milliseconds: Vec<f64>) {
    milliseconds.sort_by(f64::total_cmp);
    println!("{name} {:.3}", milliseconds[milliseconds.len() / 2]);
}

fn measure(name: &str, mut work: impl FnMut(usize) -> Result<()>) -> Result<()> {
    // Names on the command line pick measurements, for a profiler.
    let mut picked = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .peekable();
    if picked.peek().is_some() && !picked.any(|word| word == name) {
        return Ok(());
    }
    print_median(
        name,
        (0..ROUNDS)
            .map(|round| timed(|| work(round)))
            .collect::<Result<_>>()?,
    );
    Ok(())
}

fn read_all(folder: &Path, prefix: &str) -> Result<Vec<Vec<u8>>> {
    let paths = std::fs::read_dir(folder)?
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
    Ok(paths
        .map(|entry| std::fs::read(entry.path()))
        .collect::<std::io::Result<_>>()?)
}

fn decode_all(files: &[Vec<u8>]) -> Result<()> {
    Ok(files.iter().try_for_each(|bytes| {
        wxlens::decode(bytes, "").map(|products| drop(black_box(products)))
    })?)
}

fn unpack_all(files: &[Vec<u8>]) -> Result<()> {
    for bytes in files {
        let (start, mut unpacked) = (
            bytes
                .windows(3)
                .position(|three| three == b"BZh")
                .ok_or("not packed")?,
            Vec::with_capacity(1 << 20),
        );
        bzip2::bufread::BzDecoder::new(&bytes[start..]).read_to_end(&mut unpacked)?;
        black_box(unpacked);
    }
    Ok(())
}

fn main() -> Result<()> {
    let corpus = PathBuf::from(
        std::env::var_os("WXLENS_CORPUS").ok_or("set WXLENS_CORPUS to the folder of real files")?,
    );
    let series = [
        read_all(&corpus.join("series/N0ROKX"), "")?,
        read_all(&corpus.join("series/N1SOKX"), "")?,
    ]
    .concat();
    measure("decode_run_length", |_| decode_all(&series))?;

    // In turns, so that a change in the machine's load falls on both alike.
    let packed = read_all(&corpus.join("spg"), "Level3_STL_T")?;
    let pairs = (0..ROUNDS).map(|_| {
        Ok((
            timed(|| decode_all(&packed))?,
            timed(|| unpack_all(&packed))?,
        ))
    });
    let (decoding, unpacking) = pairs.collect::<Result<_>>()?;
    print_median("decode_bzip2", decoding);
    print_median("bzip2_alone", unpacking);

    // Two decodings, so that the renderer cannot know the next frame for the same one.
    let open = || {
        Ok(Arc::new(
            wxlens::open(corpus.join("spg/Level3_STL_TZ0_20211211_0200.nids"))?.remove(0),
        ))
    };
    let frames: Vec<_> = [open(), open()].into_iter().collect::<Result<_>>()?;
    let (mut renderer, mut options) = (Renderer::default(), RenderOptions::default());
    options.size = [1920, 1080];
    measure("pan", |round| {
        options.center = Some(LatLon::new(38.8, -90.7 + 0.007 * round as f64));
        Ok(renderer
            .render(&frames[..1], &options)
            .map(|picture| drop(black_box(picture)))?)
    })?;
    measure("next_frame", |round| {
        Ok(renderer
            .render(&frames[round % 2..][..1], &options)
            .map(|picture| drop(black_box(picture)))?)
    })
}
