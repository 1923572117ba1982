//! The StyleWriter's wire protocol, for all seven models. Pure: it runs on a host too.
//!
//! | Step | Modules |
//! |---|---|
//! | what differs between the models, and between the two ways of printing | [`model`], `set_up`, `rules` |
//! | code rows, and pack them into the queue | [`nikbits`], `outbox`, `full_block`, `memo`, `packets` |
//! | send them, without ever waiting | `sender`, and under it `greeting`, `feeder`, `checkup`, `exchange` |
//! | wait for the sender | `session`, `link` |
//!
//! A [`Sender`] is given the time and the bytes that came, and answers with an [`Action`]. A
//! [`Session`] is a loop around it, for a caller that can wait. There, a job is
//! [`Session::connect`], [`Session::identify`], then for each page [`Session::begin_page`],
//! [`Session::rows`] and [`Session::end_page`]. After any error, [`Session::abandon_page`].

#![no_std]
#![forbid(unsafe_code)]

mod action;
mod checkup;
mod exchange;
mod feeder;
mod full_block;
mod greeting;
mod link;
mod memo;
pub mod model;
pub mod nikbits;
mod outbox;
mod packets;
mod rules;
mod sender;
mod session;
mod set_up;

pub use action::{Action, LONGEST_REPLY, Need, SECOND, Stop, Ticks, Trouble};
pub use full_block::FullBlock;
pub use link::{Link, Operator};
pub use memo::MEMO_BYTES;
pub use model::Model;
pub use outbox::{PageSetup, SMALLEST_QUEUE};
pub use packets::Packets;
pub use rules::Rules;
pub use sender::Sender;
pub use session::Session;
pub use stylewriter_page::finish::{Finish, Medium, Quality, Way};
pub use stylewriter_page::row::Row;
