//! The API for build scripts.
