//! Times the redrawing of one view at 1920 x 1080, and prints two medians in milliseconds: after a
//! pan, and for the next frame of a loop. It uses only the API of the first release, so that
//! `benches/run pictures` can build it against any commit since then.
//!
//!     cargo run --release --example time_redraws -- FILE ZOOM LATITUDE LONGITUDE STEP
//!
//! Each pan moves the view east by STEP degrees. The loop has been round once already.

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use wxlens::{LatLon, RenderOptions, Renderer};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: u32 = 61;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, zoom, lat, lon, step_deg] = arguments.as_slice() else {
        return Err("give a file, a zoom, a latitude, a longitude and a step".into());
    };
    let centre = LatLon::new(lat.parse()?, lon.parse()?);
    let step_deg: f64 = step_deg.parse()?;
    // The file is decoded twice, so that the renderer cannot tell that the frames are the same.
    let mut frames = Vec::new();
    for _ in 0..2 {
        let product = wxlens::open(path)?.into_iter().next();
        frames.push(Arc::new(product.ok_or("the file holds no product")?));
    }
    let mut renderer = Renderer::default();
    let mut options = RenderOptions::default();
    options.size = [1920, 1080];
    options.zoom = zoom.parse()?;

    let pan_ms = median_ms(|round| {
        let lon = centre.lon + step_deg * f64::from(round);
        options.center = Some(LatLon::new(centre.lat, lon));
        black_box(renderer.render(&frames[..1], &options)?);
        Ok(())
    })?;
    let next_frame_ms = median_ms(|_| {
        frames.swap(0, 1);
        black_box(renderer.render(&frames[..1], &options)?);
        Ok(())
    })?;
    println!("{pan_ms:.3} {next_frame_ms:.3}");
    Ok(())
}

/// Runs `work` with the number of each round.
fn median_ms(mut work: impl FnMut(u32) -> Result<()>) -> Result<f64> {
    let mut times_ms = Vec::new();
    for round in 0..ROUNDS {
        let started = Instant::now();
        work(round)?;
        times_ms.push(started.elapsed().as_secs_f64() * 1000.0);
    }
    times_ms.sort_by(f64::total_cmp);
    Ok(times_ms[times_ms.len() / 2])
}
