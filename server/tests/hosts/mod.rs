//! The simulator, the demo and the board.
