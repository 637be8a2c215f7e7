//! Typed views and actions, in generated code that is compiled and run.

mod cases;
mod collisions;
mod diffs;
mod lua;
mod manual;
mod mistakes;
mod random;
mod reflect;
#[path = "../support/mod.rs"]
mod support;
mod without_views;
