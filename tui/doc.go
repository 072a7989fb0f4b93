// Package tui guides people at a terminal, on a full screen or line by line: through a
// [Recovery] or a [Dealing], at the [Home] menu, and in a [Playground] of liars.
//
// It is a view over package shamir, and decides nothing about shares itself. It runs
// on the controlling terminal, so standard input and output stay free for data.
// Importing it does not touch the terminal.
//
// Running a full screen removes TEA_TRACE and TEA_DEBUG from the environment, since
// they would have Bubble Tea write what is typed to disk.
package tui
