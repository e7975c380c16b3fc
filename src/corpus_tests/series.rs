//! A series' id must set apart exactly the products that its name sets apart.
//!
//! Two names under one id would loop different products as one. Two ids under one name would show
//! as two rows that cannot be told apart.

use std::collections::BTreeMap;

use super::corpus_folder;
use crate::workspace::SeriesKey;
use crate::{files, open};

#[test]
fn ids_and_names_group_the_real_files_alike() {
    let folders = ["spg", "fcm", "awx", "series", "volumes"].map(|name| corpus_folder().join(name));
    let mut name_of_key: BTreeMap<SeriesKey, String> = BTreeMap::new();
    let mut key_of_name: BTreeMap<String, SeriesKey> = BTreeMap::new();
    let mut clashes = Vec::new();
    for path in files::below_all(&folders) {
        for product in open(&path).unwrap_or_default() {
            let key = SeriesKey::of(&product);
            let name = key.to_string();
            let first_name = name_of_key
                .entry(key.clone())
                .or_insert_with(|| name.clone());
            let first_key = key_of_name
                .entry(name.clone())
                .or_insert_with(|| key.clone());
            if *first_name != name || *first_key != key {
                clashes.push(format!(
                    "{path:?}: {name} is {:?}, but {first_name} is {:?}",
                    key.id, first_key.id
                ));
            }
        }
    }
    assert!(clashes.is_empty(), "{}", clashes.join("\n"));
    assert!(
        name_of_key.len() > 100,
        "only {} series were found",
        name_of_key.len()
    );
}
