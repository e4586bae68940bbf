use devs_core::blocks::Station;

#[derive(Clone, Debug)]
struct Parcel;

devs_core::coupled! {
    struct Depot {
        sorter: Station<Parcel>,
        //~ does not know how to treat a `Parcel`
    }
}

fn main() {}
