package main

import "github.com/spf13/cobra"

func init() { register(sectionServices, (*app).dealingCommand) }

func (a *app) dealingCommand() *cobra.Command { return parent("dealing", "Keep a dealer's groups and accounts") }
