fn main() {
    ellone::Builder::new("lists.ll1").backend(ellone::Backend::Descent).build();
}
