//! Works out the typed views and the actions' arguments.
