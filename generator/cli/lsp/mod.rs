//! `ellone lsp`
//!
//! Requests are answered from the words of the files. The passes, which may be slow, run in a child
//! process, which a newer edit kills. So they block nothing, and leave no memory behind.

mod analyses;
mod analyst;
mod answers;
mod documents;
mod handshake;
mod highlighting;
mod navigation;
mod positions;
mod server;
mod transport;
mod uris;

use self::server::Server;
use super::Failure;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Changes nothing, but some editors pass it
    #[arg(long = "stdio")]
    _stdio: bool,

    /// Be the server's child process
    #[arg(long, hide = true)]
    analyst: bool,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    if args.analyst {
        return analyst::run();
    }
    let was_shut_down = Server::serve(&transport::listen()?);
    if was_shut_down { Ok(()) } else { Err(Failure::Reported) }
}
