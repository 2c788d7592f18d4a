//! An exact, fast timed Petri-net simulator, and a scheduler for robotic cells built on it.
//!
//! [`Time`] is a decimal of up to six places and a cycle time is a [`Ratio`], so no result depends
//! on a float comparison. Without the default feature `cli`, the command line's crates are left out.
//!
//! # Build a net, step it, and analyse it
//!
//! Two pallets go round: a cutter works on any number at once, and a packer on one.
//!
//! ```
//! use taktnet::analysis::cycle_ratio;
//! use taktnet::engine::{Simulation, Simulator};
//! use taktnet::net::{Net, Place, Transition};
//!
//! let mut net = Net::builder();
//! let idle = net.place(Place::new("idle").with_tokens(2));
//! let belt = net.place(Place::new("belt"));
//! let cut = net.transition(Transition::new("cut").with_delay(3));
//! let pack = net.transition(Transition::new("pack").with_delay(2).with_servers(1));
//! net.input(idle, cut, 1).output(cut, belt, 1);
//! net.input(belt, pack, 1).output(pack, idle, 1);
//! let net = net.build()?;
//!
//! // One firing at a time, or up to a time with an observer.
//! let mut simulator = Simulator::new(&net);
//! assert_eq!(simulator.step().map(|firing| firing.transition), Some(cut));
//! let mut starts = Vec::new();
//! simulator.run(6.into(), |firing| starts.push(firing.start.to_string()))?;
//! assert_eq!(starts, ["0", "3", "5", "5"]);
//!
//! // To the steady state, and the same answer with no simulation.
//! let cycle_time = Simulation::new().run(&net)?.cycle_time();
//! assert_eq!(cycle_time.map(|ratio| ratio.to_string()).as_deref(), Some("5/2"));
//! assert_eq!(cycle_ratio(&net)?.cycle_time(), cycle_time);
//! # Ok::<(), taktnet::Error>(())
//! ```
//!
//! The order of events is fixed. At one instant, everything due is applied first. Then the enabled
//! transition of the highest priority starts, the first in the net among equals, and that repeats
//! until none is enabled. Random draws come from a seed, and never depend on threads.
//!
//! # Schedule a cell
//!
//! ```
//! use taktnet::cell::{Cell, Part};
//! use taktnet::search::{Search, Status};
//!
//! let cell = Cell::builder()
//!     .machines(["lathe", "mill", "washer"])
//!     .parts([
//!         Part::new("shaft", [100, 10, 10]).with_quantity(2),
//!         Part::new("cover", [10, 10, 100]).with_quantity(2),
//!         Part::new("flange", [30, 60, 20]),
//!     ])
//!     .build()?;
//! let solution = Search::new().run(&cell)?;
//! assert_eq!(solution.status(), Status::Optimal);
//!
//! let (before, after) = (cell.schedule(&cell.given_order())?, solution.schedule()?);
//! assert!(after.cycle_time() < before.cycle_time());
//! println!("the robot waits {} at the lathe", after.wait(0));
//! # Ok::<(), taktnet::Error>(())
//! ```
//!
//! With a second lathe the cell is no longer a plain line, and the search finds every move:
//!
//! ```
//! # use taktnet::cell::{Cell, Part};
//! # use taktnet::search::Search;
//! let shaft = Part::new("shaft", [100, 30]);
//! let cell = Cell::builder().machines(["lathe", "mill"]).count("lathe", 2).parts([shaft]).build()?;
//! let solution = Search::new().run(&cell)?;
//! assert_eq!(solution.sets(), 2);
//! for action in solution.schedule()?.actions()? {
//!     println!("{}: {} {} at {}", action.start, action.kind, action.part, action.at);
//! }
//! # Ok::<(), taktnet::Error>(())
//! ```
//!
//! [`format::read`] makes a cell or a net from a user's file. [`command`] has each command of the
//! command line as one call, and [`view`] shows their results.
//!
//! # Drive your own optimiser
//!
//! The [`Oracle`](cell::Oracle) scores many orders at once, in vector lanes.
//!
//! ```
//! use taktnet::cell::{Cell, Oracle};
//!
//! let cell = Cell::generate(30, 3, "free", 1)?;
//! let oracle = Oracle::new(&cell);
//! let mut orders = vec![cell.given_order(); 1000];
//! (0..).zip(&mut orders).for_each(|(seed, order)| order.shuffle(seed));
//! let best = oracle.score_all(&orders)?.into_iter().min();
//! assert!(best < Some(oracle.score(&cell.given_order())?));
//! # Ok::<(), taktnet::Error>(())
//! ```

pub mod analysis;
pub mod cell;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod command;
pub mod engine;
mod error;
pub mod format;
pub mod limits;
pub mod net;
pub mod search;
mod time;
pub mod view;
mod words;

pub use error::{Error, ErrorKind, Result};
pub use time::{Ratio, Time};
