//! Zones against plain region constructions on random automata, and some cases worked by hand.

mod agreement;
mod examples;
mod random;
mod regions;
mod stores;
