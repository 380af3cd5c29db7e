-- Marks the file as ours ("LCDQ"), and guards the evidence against a slip of the hand.

PRAGMA application_id = 1279476817;

CREATE TRIGGER journal_never_edited BEFORE UPDATE ON journal
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER journal_never_deleted BEFORE DELETE ON journal
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER limit_sets_never_edited BEFORE UPDATE ON limit_sets
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER limit_sets_never_deleted BEFORE DELETE ON limit_sets
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER attempts_never_edited BEFORE UPDATE ON attempts
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER attempts_never_deleted BEFORE DELETE ON attempts
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER attempt_measurements_never_edited BEFORE UPDATE ON attempt_measurements
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER attempt_measurements_never_deleted BEFORE DELETE ON attempt_measurements
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER attempt_findings_never_edited BEFORE UPDATE ON attempt_findings
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER attempt_findings_never_deleted BEFORE DELETE ON attempt_findings
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER attempt_remarks_never_edited BEFORE UPDATE ON attempt_remarks
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER attempt_remarks_never_deleted BEFORE DELETE ON attempt_remarks
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER supplier_history_never_edited BEFORE UPDATE ON supplier_history
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER supplier_history_never_deleted BEFORE DELETE ON supplier_history
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER pictures_never_edited BEFORE UPDATE OF station, seq, file, digest ON pictures
BEGIN SELECT RAISE(ABORT, 'records are never edited'); END;
CREATE TRIGGER pictures_never_deleted BEFORE DELETE ON pictures
BEGIN SELECT RAISE(ABORT, 'records are never deleted'); END;

CREATE TRIGGER decisions_never_edited BEFORE UPDATE OF decision, closed_at ON lot_states
WHEN OLD.closed_at <> ''
BEGIN SELECT RAISE(ABORT, 'the decision on a closed lot is final'); END;
CREATE TRIGGER lots_never_deleted BEFORE DELETE ON lot_states
BEGIN SELECT RAISE(ABORT, 'lots are never deleted'); END;
