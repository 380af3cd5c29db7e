CREATE TRIGGER supplier_decisions_never_edited BEFORE UPDATE OF supplier_decision ON lot_states
WHEN OLD.closed_at <> ''
BEGIN SELECT RAISE(ABORT, 'the decision on a closed lot is final'); END;
