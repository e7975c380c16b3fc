//! KML and KMZ.

use serde_json::json;

use super::{assert_refused, attribute, layer, places, shapes, warnings_of};
use crate::decode;
use crate::formats::tests::envelopes::zip;
use crate::formats::tests::{lines, points};
use crate::scene::Colour;

const MAST: &str =
    "<Placemark><name>Mast</name><Point><coordinates>-97,35</coordinates></Point></Placemark>";

fn document(content: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<kml><Document>{content}</Document></kml>")
}

#[test]
fn a_placemark_is_a_named_dot() {
    let product = layer(&document(MAST));
    assert_eq!(places(&product), [(35.0, -97.0)]);
    assert_eq!(shapes(&product)[0].text().unwrap(), "Mast");
}

#[test]
fn a_kmz_is_named_after_itself() {
    let kmz = zip(&[
        ("doc.kml", document(MAST).as_bytes()),
        ("files/pin.png", b"\x89PNG"),
    ]);
    let product = decode(&kmz, "maps/masts.kmz").unwrap().remove(0);
    assert_eq!(product.name, "masts.kmz");
    assert_eq!(product.warnings, []);
}

#[test]
fn an_area_has_its_holes_and_its_colours_read_backwards() {
    let product = layer(&document(
        r#"<StyleMap id="both"><Pair><key>highlight</key><styleUrl>#none</styleUrl></Pair>
             <Pair><key>normal</key><styleUrl>#risk</styleUrl></Pair></StyleMap>
           <Placemark><styleUrl>#both</styleUrl><Polygon>
             <outerBoundaryIs><LinearRing><coordinates>0,0,9 4 , 0 4,4</coordinates></LinearRing></outerBoundaryIs>
             <innerBoundaryIs><LinearRing><coordinates>2,1 3,1 3,2 2,1</coordinates></LinearRing></innerBoundaryIs>
           </Polygon></Placemark>
           <Style id="risk"><LineStyle><color>ff0000cc</color></LineStyle>
             <PolyStyle><color>80112233</color></PolyStyle></Style>"#,
    ));
    let line = lines(&product)[0];
    assert_eq!(
        points(line)[0],
        [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 0.0)]
    );
    assert_eq!(line.pen.colour, Some(Colour::rgb(0xCC0000)));
    let area = line.area.as_ref().unwrap();
    assert_eq!(area.ring_counts, [2]);
    assert_eq!(area.fill, Some(Colour([0x33, 0x22, 0x11, 0x80])));
}

#[test]
fn attributes_come_from_the_data_the_folder_and_the_words_of_the_description() {
    let product = layer(&document(
        r#"<Schema><SimpleField name="DN" type="int"/><SimpleField name="id" type="string"/></Schema>
           <Folder><name>Day&nbsp;1</name><Placemark><name>A &amp; B & C</name>
             <description><![CDATA[<b>Hail</b><br>2 in<script>run()</script>]]></description>
             <ExtendedData><SchemaData><SimpleData name="DN">5</SimpleData>
               <SimpleData name="id">12</SimpleData></SchemaData></ExtendedData>
             <gx:Track><gx:coord>1 2 0</gx:coord><gx:coord>3 4 0</gx:coord></gx:Track>
           </Placemark></Folder>"#,
    ));
    assert_eq!(attribute(&product, "name"), json!(["A & B & C"]));
    assert_eq!(attribute(&product, "description"), json!(["Hail\n2 in"]));
    assert_eq!(attribute(&product, "folder"), json!(["Day 1"]));
    assert_eq!(attribute(&product, "DN"), json!([5]));
    assert_eq!(attribute(&product, "id"), json!(["12"]));
    assert_eq!(points(lines(&product)[0]), [[(1.0, 2.0), (3.0, 4.0)]]);
}

#[test]
fn a_folder_hides_its_placemarks_and_gives_them_its_times() {
    let product = layer(&document(&format!(
        "<Folder><visibility>0</visibility><TimeSpan><begin>2013-05</begin><end>2013-05-20</end></TimeSpan>{MAST}</Folder>"
    )));
    assert!(!product.scene.children()[0].shown);
    let valid = shapes(&product)[0].valid.as_ref().unwrap();
    assert_eq!(valid.start.unwrap().to_string(), "2013-05-01T00:00:00Z");
    assert_eq!(valid.end.unwrap().to_string(), "2013-05-21T00:00:00Z");
}

#[test]
fn a_file_that_is_cut_short_keeps_no_half_number() {
    let text = format!("<kml>{MAST}\n<Placemark><Point><coordinates>-97.5,3");
    assert!(warnings_of(&text).contains("line 2: the file is cut short"));
    assert_eq!(
        places(&decode(text.as_bytes(), "").unwrap()[0]),
        [(35.0, -97.0)]
    );
}

#[test]
fn what_is_not_fetched_or_read_is_named() {
    let link = "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>";
    assert!(warnings_of(&document(&format!("{MAST}{link}"))).contains("fetches nothing"));
    assert_refused(
        document(&MAST.replace("-97,", ",10,")).as_bytes(),
        "\",10,35\"",
    );
    assert_refused(document(link).as_bytes(), "network link");
    assert_refused(
        document(&MAST.replace("-97", "97W")).as_bytes(),
        "\"97W,35\"",
    );
    assert_refused(
        document(&"<Folder>".repeat(300)).as_bytes(),
        "nested past the limit",
    );
}

#[test]
fn html_among_the_tags_keeps_its_order() {
    let description = "<description>Wind <b>60</b> kt,<br/>hail <b>2</b> in</description><name>";
    let product = layer(&document(&MAST.replacen("<name>", description, 1)));
    assert_eq!(
        attribute(&product, "description"),
        json!(["Wind 60 kt,\nhail 2 in"])
    );
}
