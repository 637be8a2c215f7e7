//! Emits the typed views and the actions.
