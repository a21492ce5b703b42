// Package dealingmodel holds a slow model of dealing accounts, and the seeded test that holds the exchange to it.
//
// The model is a second reading of the rules, and shares no code with the engine. It reads the market file and the
// script's lines as text, keeps its own book, counts in exact fractions, and looks at every account after every action.
// A comment that starts with "Reading:" marks a point that the rules leave open.
package dealingmodel
