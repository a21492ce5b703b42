package admin

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

// A NodeRequest gives the address at which the others reach a new node.
type NodeRequest struct {
	Address string `json:"address" doc:"the node's address for Raft"`
}

// changeCluster makes a change that may safely be repeated, and journals who made it.
func (c *call) changeCluster(what string, change func(context.Context, replication.NodeID) error) (any, error) {
	if c.isDryRun() {
		return nil, badRequest("a change to the nodes has no dry run")
	}
	id, err := strconv.ParseUint(c.r.PathValue("id"), 10, 32)
	if err != nil || id == 0 || Key(c.r.Header.Get(KeyHeader)).Check() != nil {
		return nil, badRequest("a node's id is a number from 1, and the header %s is needed", KeyHeader)
	}
	ctx, cancel := context.WithTimeout(c.r.Context(), patience)
	defer cancel()
	switch err := change(ctx, id); {
	case errors.Is(err, replication.ErrRefused):
		return nil, failure(http.StatusConflict, "%v", err)
	case err != nil:
		return nil, failure(http.StatusGatewayTimeout, "%v", err)
	}
	return c.act(venue.Action{Command: &session.Note{Text: fmt.Sprintf("node %d %s", id, what)}})
}

func (c *call) addNode() (any, error) {
	var request NodeRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	return c.changeCluster("added as a non-voter", func(ctx context.Context, id replication.NodeID) error {
		return c.Replica.AddNonVoter(ctx, id, request.Address)
	})
}

func (c *call) promoteNode() (any, error) { return c.changeCluster("made a voter", c.Replica.Promote) }

func (c *call) leadNode() (any, error) {
	return c.changeCluster("made the leader", c.Replica.TransferLeadership)
}

func (c *call) removeNode() (any, error) { return c.changeCluster("removed", c.Replica.Remove) }

func (c *call) backup() (any, error) {
	var view replication.Backuper = c.Venue
	damage := c.Venue.Archive().Damage()
	switch salvage := c.r.URL.Query().Get("salvage"); {
	case salvage != "" && salvage != "true":
		return nil, badRequest("salvage is true, or is left out")
	case damage.Records != nil:
		return nil, fmt.Errorf("%w of %w", archive.ErrDamaged, damage.Records)
	case salvage != "":
		view = venue.Salvager{Venue: c.Venue}
	case len(damage.Journals) > 0:
		return nil, fmt.Errorf("%w of %w; 'luma backup --salvage' goes on without it", archive.ErrDamaged, damage.Err())
	}
	c.Log.Info("backup", "by", c.login.Name)
	c.w.Header().Set("Content-Type", "application/gzip")
	if err := c.Replica.BackupOf(c.r.Context(), view, c.w); err != nil {
		c.Log.Warn("the backup was cut short", "error", err)
		panic(http.ErrAbortHandler) // The client must not take what it has for the whole.
	}
	return nil, nil
}
