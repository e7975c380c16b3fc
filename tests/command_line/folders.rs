//! Folders and archives that hold more than products.

use crate::common::products::{grid, sweep};
use crate::common::{Folder, assert_contains};

fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

fn order() -> Folder {
    let grid = grid();
    let files: [(&str, &[u8]); 3] = [
        ("order/README.txt", b"Order 1"),
        ("order/MD5SUMS", b"d41d8cd9  grid.awx\n"),
        ("order/grid.awx", &grid),
    ];
    let folder = Folder::with_files(&files);
    std::fs::write(folder.path("order.tar"), tar(&files)).unwrap();
    folder
}

#[test]
fn a_readme_is_passed_over_with_one_note_by_every_command() {
    let folder = order();
    for path in ["order", "order.tar"] {
        for call in [
            "info",
            "check --strict",
            "render -o a.png",
            "export -o a.tif",
            "export --each -o out/{name}.csv",
        ] {
            let run = folder.run(&format!("{call} {path}"));
            assert_eq!(run.exit_code, 0, "{call} {path}: {}", run.stderr);
            assert_eq!(
                run.stderr.lines().count(),
                1,
                "{call} {path}: {}",
                run.stderr
            );
            assert_contains(&run.stderr, "passed over 2 files");
        }
    }
    assert_eq!(folder.names_in("out"), ["grid.csv", "order_order_grid.csv"]);
}

#[test]
fn a_file_named_outright_a_damaged_product_and_a_folder_of_no_products_fail() {
    let folder = order();
    assert_eq!(folder.run("info order/README.txt").exit_code, 1);
    std::fs::write(folder.path("order/cut"), &sweep()[..40]).unwrap();
    assert_eq!(folder.run("info order").exit_code, 1);

    let folder = Folder::with_files(&[("notes/README", b"Order 1")]);
    let run = folder.run("render notes -o a.png");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stderr, "notes: there are no products, only README");
}

#[test]
fn a_file_that_was_passed_over_is_not_written_over() {
    let folder = order();
    assert_eq!(folder.run("export order -o order/README.txt").exit_code, 2);
    assert_eq!(folder.read("order/README.txt"), b"Order 1");
}

#[test]
fn a_shapefile_is_one_layer_alone_in_a_folder_or_with_its_companions_named() {
    // One point at 39.9°N 116.4°E, and a table of one field, NAME, of four characters.
    let mut shp = [0_i32, 0, 0, 0, 0, 0, 64].map(i32::to_be_bytes).concat();
    shp[2..4].copy_from_slice(&9994_u16.to_be_bytes());
    shp.extend([1000_i32, 1].map(i32::to_le_bytes).concat());
    shp.resize(100, 0);
    shp.extend([0, 0, 0, 1, 0, 0, 0, 10, 1, 0, 0, 0]);
    shp.extend([116.4_f64, 39.9].map(f64::to_le_bytes).concat());
    let mut dbf = vec![3, 125, 1, 1, 1, 0, 0, 0, 65, 0, 5, 0];
    dbf.resize(32, 0);
    dbf.extend(b"NAME\0\0\0\0\0\0\0C\0\0\0\0\x04");
    dbf.resize(64, 0);
    dbf.extend(b"\r \xB1\xB1\xBE\xA9");
    let folder = Folder::with_files(&[("s/a.shp", &shp), ("s/a.DBF", &dbf), ("s/A.Cpg", b"GBK")]);

    for paths in ["s", "s/a.shp", "s/A.Cpg s/a.DBF s/a.shp"] {
        let run = folder.run(&format!("export {paths} -o a.csv"));
        assert_eq!((run.exit_code, run.stderr.as_str()), (0, ""), "{paths}");
        assert_eq!(
            folder.read("a.csv"),
            "lat,lon,NAME\n39.90000,116.40000,北京\n".as_bytes()
        );
        folder.render(paths);
    }
    assert_contains(&folder.run("info s/a.DBF").stderr, "open its .shp");
}

#[test]
fn members_of_one_stem_are_numbered_as_files_are() {
    let archive = tar(&[("scene.ir", &grid()), ("scene.wv", &grid())]);
    let folder = Folder::with_files(&[("day.tar", &archive)]);
    folder.succeed("export day.tar --each -o out/{name}.csv");
    assert_eq!(folder.names_in("out"), ["day_scene.csv", "day_scene~2.csv"]);
}

#[test]
fn a_product_that_a_file_lacks_is_an_error_with_each() {
    let run = order().run("render order/grid.awx --each --product 5 -o a.png");
    assert_eq!(run.exit_code, 1);
    assert_contains(&run.stderr, "there is no product 5; it holds 1");
}
