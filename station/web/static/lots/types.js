/** What the routes for lots and units give, as far as the pages use it. */

/** @typedef {{by: string, reason: string, at: string}} Remark */

/**
 * @typedef {object} Tally
 * @property {number} aql
 * @property {string} severity
 * @property {number} n
 * @property {number} ac
 * @property {number} re
 * @property {number} inspected
 * @property {number} defectives
 * @property {number} supplier_defectives
 * @property {number} blame_unknown
 * @property {"undecided" | "accepted" | "marginal" | "rejected"} outcome
 */

/**
 * @typedef {object} DrawnUnit
 * @property {string} serial
 * @property {"owed" | "judged" | "voided"} state
 * @property {string | null} class
 * @property {string | null} supplier_class
 * @property {boolean} blame_unknown
 * @property {number | null} place
 * @property {number | null} position
 */

/**
 * @typedef {object} Lot
 * @property {string} id
 * @property {string} uid
 * @property {string} module
 * @property {string} supplier
 * @property {string} decision
 * @property {string} supplier_decision
 * @property {string | null} room_warning
 * @property {boolean} closed
 * @property {"unsettled" | "real" | "virtual"} nature
 * @property {boolean} virtual
 * @property {number} size
 * @property {number} sample_size
 * @property {number} units_needed
 * @property {string} scheme
 * @property {string} level
 * @property {string} received
 * @property {string | null} order
 * @property {string | null} date_code
 * @property {string | null} resubmits
 * @property {number | null} temperature_c
 * @property {number | null} humidity_pct
 * @property {string} opened_at
 * @property {string | null} opened_by
 * @property {string | null} closed_at
 * @property {string | null} closed_by
 * @property {string | null} closing_reason
 * @property {string | null} doubt
 * @property {string | null} disposition
 * @property {Remark | null} disposed
 * @property {Record<string, Tally>} classes
 */

/**
 * @typedef {object} Finding
 * @property {string} kind
 * @property {string | null} item
 * @property {string | null} class
 * @property {string} reason
 * @property {string} basis
 * @property {boolean} binds_supplier
 * @property {"dust" | "frames"} [doubt]
 * @property {number} [size_mm]
 * @property {number} [length_mm]
 * @property {number} [width_mm]
 * @property {number} [x_mm]
 * @property {number} [y_mm]
 */

/**
 * @typedef {object} Measurement
 * @property {string} name
 * @property {string} label
 * @property {number | null} value
 * @property {string} unit
 * @property {number | null} min
 * @property {number | null} max
 * @property {string} verdict
 * @property {string | null} class
 * @property {string} basis
 * @property {boolean} binds_supplier
 */

/** @typedef {{item: string, title: string, status: string, reason?: string}} Item */

/**
 * @typedef {object} TestRecord
 * @property {string} uid
 * @property {string} serial
 * @property {string} module
 * @property {string | null} lot
 * @property {string} verdict
 * @property {string | null} class
 * @property {string | null} reason
 * @property {string | null} supplier_class
 * @property {boolean} blame_unknown
 * @property {string | null} error
 * @property {string | null} picture
 * @property {string | null} operator
 * @property {string | null} station
 * @property {string} tested_at
 * @property {string} purpose
 * @property {boolean} virtual
 * @property {boolean} imported
 * @property {Finding[]} findings
 * @property {Measurement[]} measurements
 * @property {Item[]} items
 * @property {TestRecord & {followed_by?: string}} [first_try]
 * @property {boolean} [after_closing]
 */

/**
 * @typedef {object} AttemptNotes
 * @property {number} attempt
 * @property {boolean} counts
 * @property {string | null} supplier
 * @property {string | null} lot_uid
 * @property {Remark | null} void
 * @property {Remark | null} waiver
 */

/** @typedef {TestRecord & AttemptNotes} Attempt */

export {};
