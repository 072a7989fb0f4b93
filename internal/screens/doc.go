// Package screens is the guided interface: the menu, a recovery, a dealing, a holder's check, the
// roll call and the playground, on a full screen or line by line. It turns keys into calls on a
// session or a dealing request, and their views into screens.
//
// The command uses it directly. Package tui is its public face, for other programs.
package screens
