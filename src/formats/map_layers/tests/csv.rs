//! Tables of points.

use serde_json::json;

use super::{assert_refused, attribute, layer, places, shapes, warnings_of};
use crate::formats::tests::clean;

#[test]
fn the_usual_spellings_give_the_same_site() {
    for text in [
        "name,lat,lon\nMast,35.5,-97.25\n",
        "Longitude (deg),Latitude (deg),Name\r\n-97.25,35.5,Mast",
        "Name;Breite;Länge\nMast;35,5;-97,25\n",
        "sep=;\nName;LAT;LNG\nMast;35,5;\u{2212}97,25\n",
        "name,lat,long\n\"Mast\",\"35,5\",\"-97,25\"\n",
        "Our sites, by lat, lon\n\nname\tlat_dd\tlon_dd\n\nMast\t35.5N\t97.25W\n\t\t\n",
        "name,decimalLatitude,decimalLongitude\nMast,35°30'N,97°15'W\n",
        "name,Lat (N),Lon (W)\nMast,35.5,97.25\n",
        "name,lat,lon\nMast,35.5,97.25-\n",
        "name,s_lat,s_lon,e_lat,e_lon\nMast,35.5,-97.25,1,2\n",
        "name,Lat,N/S,Lon,E/W\nMast,35.5,N,97.25,W\n",
        "name,lat_deg,lat_min,lon_deg,lon_min\nMast,35,30,-97,15\n",
        "name,LAT_DEG,LAT_MIN,LAT_SEC,LAT_HEMIS,LON_DEG,LON_MIN,LON_SEC,LON_HEMIS\nMast,35,30,0,N,97,15,0,W",
        "name,LAT_DEG,LAT_MIN,LAT_DECIMAL,LON_DEG,LON_MIN,LON_DECIMAL\nMast,1,1,35.5,1,1,-97.25",
        "name,lat_error,lon_error,Latitude_N,Longitude_E\nMast,0.1,0.2,35.5,-97.25\n",
        "name,Start Latitude,End Lon,Start Longitude (deg)\nMast,35.5,1,-97.25\n",
        "name,lat,lon\n,degrees_north,degrees_west\nMast,35.5,97.25\n",
        "name,lat,Lon (W)\nMast,35.5,-97.25,\n",
        "name,lat,lon,remark\nMast,35.5,-97.25,trees down, 2 roofs off\n",
        "X,Y,name\n262.75,+035.5,Mast\n",
        "name,USA_LAT,LAT,LON\n ,deg,degrees_north,degrees_east\nMast,1,35.5,-97.25\n",
        "name|BEGIN_LAT|BEGIN_LON|END_LAT|END_LON\n# a remark\nMast|35.5|-97.25|1|2\n",
    ] {
        let product = layer(text);
        assert_eq!(places(&product), [(35.5, -97.25)], "{text}");
        assert_eq!(shapes(&product)[0].text().unwrap(), "Mast", "{text}");
    }
}

#[test]
fn a_chinese_list_of_stations_is_read_from_gbk() {
    let (bytes, ..) = encoding_rs::GBK.encode("站名,纬度,经度\n北京,39.9,116.4\n");
    let product = clean(&bytes);
    assert_eq!(places(&product), [(39.9, 116.4)]);
    assert_eq!(shapes(&product)[0].text().unwrap(), "北京");
}

#[test]
fn a_column_is_of_numbers_only_if_all_its_cells_are() {
    let product = layer(
        "lat,lon,wmo,people,hail,note\n\
         1.5,2,03772,\"1,234\",1.75,7\n\
         1.5,3,72353,12,UNK,late\n",
    );
    assert_eq!(attribute(&product, "wmo"), json!(["03772", "72353"]));
    assert_eq!(attribute(&product, "people"), json!([1234, 12]));
    assert_eq!(attribute(&product, "hail"), json!([1.75, "UNK"]));
    assert_eq!(attribute(&product, "note"), json!(["7", "late"]));
}

#[test]
fn the_coordinates_tell_what_a_comma_in_a_number_means() {
    let product = layer("lat;lon;rain;people\n1,5;2,5;1,234;1.234\n");
    assert_eq!(attribute(&product, "rain"), json!([1.234]));
    assert_eq!(attribute(&product, "people"), json!([1234]));
}

#[test]
fn each_section_of_storm_reports_has_its_own_headings() {
    let product = layer(
        "Time,F_Scale,Lat,Lon\n\
         Time,Speed,Lat,Lon\n1200,60,35.1,-97.1\n\
         Time,Size,Lat,Lon\n1300,175,35.2,-97.2\n",
    );
    assert_eq!(attribute(&product, "Speed"), json!([60, null]));
    assert_eq!(attribute(&product, "Size"), json!([null, 175]));
}

#[test]
fn rows_with_no_position_share_one_warning_that_names_the_first() {
    let warnings = warnings_of("Sites\nlat,lon\n1,2\n\nabc,2\n3,\n");
    assert!(
        warnings.starts_with("line 5: \"abc\" is not an angle"),
        "{warnings}"
    );
    assert!(warnings.contains("1 more"), "{warnings}");
}

#[test]
fn a_table_that_would_be_misplaced_is_refused() {
    assert_refused(b"lat,lon\n35,5,-97,25\n", "4 cells under 2 headings");
    assert_refused(
        b"name,t,lat,lon,note\nNorman, OK,21.5,35.2,-97.4,fine",
        "6 cells under 5",
    );
    assert_refused(b"lat,lon\n-97.5,35.5\n", "changed places");
    assert_refused(b"lat,lon\n97.5W,35.5N\n", "other coordinate");
    assert_refused(b"x,y\n500000,3900000\n", "no projection is named");
    assert_refused(b"name,height\nMast,30\n", "no headings such as lat and lon");
}

#[test]
fn prose_that_names_the_columns_is_not_a_table() {
    let readme = b"About this order\nThe columns are name, latitude, longitude\nThank you.\n";
    assert_refused(readme, "looks like plain text");
}

#[test]
fn a_column_that_counts_west_has_the_east_below_zero() {
    let product = layer("lat,Longitude (positive west)\n21.3,157.9\n13.5,-144.8\n");
    assert_eq!(places(&product), [(21.3, -157.9), (13.5, 144.8)]);
}

#[test]
fn no_row_is_lost_unseen_to_a_name_or_a_quote() {
    let text = "name,lat,lon,note\nLong Lake,36,-98,lat unknown\nB,37,-99,\n";
    assert_eq!(places(&layer(text)).len(), 2);
    let warnings = warnings_of("lat,lon,note\n1,2,\"hail\n3,4,rain\n5,6,2\"\n");
    assert!(
        warnings.contains("line 2: a quote is left open"),
        "{warnings}"
    );
}
