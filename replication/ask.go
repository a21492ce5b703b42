package replication

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"
)

// A question has a connection of its own. Its answer is some frames, and then one with the text of any error.

const answerStep = 256 << 10

// Ask puts a question to another member's [Config.Answer], outside the log, and lets read have the answer.
func (r *Replica) Ask(ctx context.Context, node NodeID, question []byte, read func(answer io.Reader) error) error {
	s := r.view.status()
	member, ok := s.member(node)
	if !ok {
		return notMember(node)
	}
	l, err := r.transport.dial(member.Address)
	if err != nil {
		return err
	}
	defer l.Close()
	defer context.AfterFunc(ctx, l.abort)()
	if err := l.sendBytes(questionFrame, question); err != nil {
		return err
	}
	return read(&answerReader{link: l})
}

type answerReader struct {
	link *link
	left []byte
	err  error
}

func (a *answerReader) Read(p []byte) (int, error) {
	for len(a.left) == 0 && a.err == nil {
		a.left, a.err = a.next()
	}
	n := copy(p, a.left)
	if a.left = a.left[n:]; n > 0 {
		return n, nil
	}
	return 0, a.err
}

func (a *answerReader) next() ([]byte, error) {
	if err := a.link.conn.SetReadDeadline(time.Now().Add(2 * writeTimeout)); err != nil {
		return nil, err
	}
	switch kind, payload, err := a.link.receive(answerStep); {
	case errors.Is(err, io.EOF):
		return nil, io.ErrUnexpectedEOF
	case err != nil:
		return nil, err
	case kind == answerFrame:
		return payload, nil
	case kind != lastFrame:
		return nil, errBadFrame
	case len(payload) > 0:
		return nil, errors.New(string(payload))
	}
	return nil, io.EOF
}

// answer serves a question, and ends the connection.
func (t *transport) answer(l *link, question []byte) error {
	err := errors.New("the node answers no questions")
	if answer := t.r.config.Answer; answer != nil {
		err = answer(question, answerWriter{l})
	}
	var text []byte
	if err != nil {
		text = []byte(err.Error())
	}
	_ = l.sendBytes(lastFrame, text) // The peer sees that the answer is cut short.
	return io.EOF
}

type answerWriter struct{ link *link }

func (w answerWriter) Write(p []byte) (int, error) {
	for part := range slices.Chunk(p, answerStep) {
		if err := w.link.sendBytes(answerFrame, part); err != nil {
			return 0, err
		}
	}
	return len(p), nil
}
