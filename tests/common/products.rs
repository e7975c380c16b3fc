//! A tiny synthetic product of each format, built byte by byte.
//!
//! These use none of the crate's code, so a change in the crate cannot change them.

/// An FCM chart of 2025-01-15 at `hour`, with one label at 35°N 97°W.
pub fn labelled_chart(hour: u8, label: &[u8; 5]) -> Vec<u8> {
    chart_with(hour, label, &[])
}

/// An FCM chart of 2025-01-15 12:00 UTC with the label `HELLO`, a line and a wind barb.
pub fn chart() -> Vec<u8> {
    // From 35°N 100°W to 45°N 90°W. The top bit of the second point puts the pen down.
    let line = big_endian(&[3500, 10_000, 4500, 9000 | 0x8000]);
    // At 42°N 85°W, 25 kt from 270°. The shaft's length and the blanking flag come first.
    let barb = big_endian(&[20 << 8, 4200, 8500, 270, 25, 0]);
    chart_with(12, b"HELLO", &[block(4, 1, &line), block(5, 3, &barb)])
}

/// A chart whose coordinates are hundredths of a degree north and west.
fn chart_with(hour: u8, label: &[u8; 5], further_blocks: &[Vec<u8>]) -> Vec<u8> {
    let identification = [
        b"TESTU\0\0SYNTHETIC".as_slice(),
        &big_endian(&[2025]),
        &[1, 15, hour, 0],
    ];
    // Area code 22 gives the lower left and upper right corners: 30°N 110°W and 50°N 80°W.
    let definition = big_endian(&[0, 0, 22 << 8, 3000, 11_000, 5000, 8000, 0, 0, 0, 0]);
    let characters = [big_endian(&[3500, 9700]).as_slice(), &[0, 0, 0], label].concat();
    [
        block(1, 1, &identification.concat()),
        block(4, 0o20, &definition),
        block(5, 1, &characters),
        further_blocks.concat(),
        block(1, 2, &[]),
    ]
    .concat()
}

/// An FCM block with a length and no checksum. `data` must be whole halfwords.
fn block(mode: u8, submode: u8, data: &[u8]) -> Vec<u8> {
    let halfwords = 2 + data.len() as i32 / 2;
    [
        big_endian(&[0x4000 | halfwords]).as_slice(),
        &[mode, submode],
        data,
    ]
    .concat()
}

/// An SPG reflectivity sweep of 2025-05-01 06:00 UTC, from the radar `SYN` at 35°N 97°W.
///
/// It has two radials, from 70° to 90° and from 90° to 110°, of four bins of 150 m. Levels 0 and 1
/// are flags, and any other level n is n / 2 - 33 dBZ.
pub fn sweep() -> Vec<u8> {
    // Day 1 is 1970-01-01.
    const DAY: i32 = 20_210;
    const SECONDS: i32 = 6 * 3600;
    let wmo_heading = b"SDUS54 DEMO 010600\r\r\nTZ0SYN\r\r\n";
    #[rustfmt::skip]
    let halfwords = [
        // The message header: code, date, time, length, source, destination and block count.
        180, DAY, 0, SECONDS, 0, 170, 3000, 0, 3,
        // The product description: divider, latitude, longitude, height and code.
        -1, 0, 35_000, -97_000 >> 16, -97_000, 1200, 180,
        // The mode, coverage pattern, sequence and scan numbers, and the scan and generation times.
        2, 80, 0, 1, DAY, 0, SECONDS, DAY, 0, SECONDS,
        // Halfwords 27 to 30 end with the elevation's number and its angle in tenths of a degree.
        0, 0, 1, 5,
        // Halfwords 31 to 46: the least value and the step in tenths, and the number of levels.
        -320, 5, 254, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        // Halfwords 47 to 54 begin with the greatest value.
        60, 0, 0, 0, 0, 0, 0, 0,
        // The offsets of the symbology, graphic and tabular blocks.
        0, 60, 0, 0, 0, 0,
        // The symbology block, of 50 bytes, and its one layer, of 34.
        -1, 1, 0, 50, 1, -1, 0, 34,
        // Packet 16: first bin, bins, centre, scale and radials.
        16, 0, 4, 0, 0, 999, 2,
    ];
    // A radial begins with its bytes, and its azimuth and width in tenths of a degree.
    [
        wmo_heading.to_vec(),
        big_endian(&halfwords),
        big_endian(&[4, 700, 200]),
        vec![86, 106, 126, 186],
        big_endian(&[4, 900, 200]),
        vec![0, 0, 66, 146],
    ]
    .concat()
}

/// An AWX grid of brightness temperatures of 2025-08-01 06:00 UTC.
///
/// It has two rows of three points, a degree apart from 40°N 100°E. Level 9 marks land, and any
/// other level n is 200 + n kelvin.
pub fn grid() -> Vec<u8> {
    // Little-endian, headers of 40 and 80 bytes, no filling, records of 3 bytes (40 for the headers
    // and 2 for the data), product type 3 and no compression.
    let top_header = [0, 40, 80, 0, 3, 40, 2, 3, 0];
    #[rustfmt::skip]
    let grid_header = [
        // The element, the bytes of a point, the base, the ratio and the time range's code.
        19, 1, 200, 1, 0,
        // The start and the end.
        2025, 8, 1, 6, 0, 2025, 8, 1, 6, 0,
        // The first and last points, the unit and size of the spacing, the columns and the rows.
        4000, 10_000, 3900, 10_200, 0, 100, 100, 3, 2,
        // Land is marked, by level 9. Nothing else is.
        1, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    ];
    [
        b"SYNTHETI.AWX".as_slice(),
        &little_endian(&top_header),
        b"SAT2004\0",
        &little_endian(&[0]),
        b"DEMO\0\0\0\0",
        &little_endian(&grid_header),
        &[50, 9, 60, 70, 80, 90],
    ]
    .concat()
}

/// The low 16 bits of each number.
fn big_endian(numbers: &[i32]) -> Vec<u8> {
    let to_bytes = |&number: &i32| (number as u16).to_be_bytes();
    numbers.iter().flat_map(to_bytes).collect()
}

/// The low 16 bits of each number.
fn little_endian(numbers: &[i32]) -> Vec<u8> {
    let to_bytes = |&number: &i32| (number as u16).to_le_bytes();
    numbers.iter().flat_map(to_bytes).collect()
}
