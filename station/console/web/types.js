// What the API returns, as far as the pages use it. docs/api.md has the rest.

/** @typedef {"pass" | "minor" | "major" | "retake"} Verdict */
/** @typedef {"open" | "accepted" | "rejected" | "hold" | "released" | "void"} State */
/** @typedef {"normal" | "tightened" | "reduced"} Severity */
/** @typedef {"hold" | "release" | "reject" | "reopen" | "void"} Act */
/** @typedef {"first" | "cleaned" | "retest" | "stressed"} Occasion */
/** @typedef {"operator" | "supervisor" | "auditor"} Role */

/**
 * @typedef {object} Session
 * @property {{name: string, role: Role} | null} person
 * @property {boolean} has_accounts
 * @property {"real" | "virtual" | null} bench
 * @property {boolean} simulated
 * @property {string} plant
 * @property {string} language
 */

/**
 * @typedef {object} Finding
 * @property {"minor" | "major"} level
 * @property {boolean} rejects
 * @property {boolean} [marginal]
 * @property {string} title
 * @property {string} measured
 * @property {string} allowed
 * @property {string} detail
 * @property {number} [x_mm]
 * @property {number} [y_mm]
 * @property {number} [across_mm]
 * @property {number} [down_mm]
 */

/**
 * @typedef {object} Judgement
 * @property {Verdict} verdict
 * @property {Finding[]} findings
 * @property {string} [reason]
 * @property {string[]} notes
 * @property {{item: number, reason: string}[]} not_judged_reasons
 * @property {{kind: string, value: number, unit: string}[]} [electrical]
 * @property {{of: number, on: number, off: number, both_ways: number}} [dots_seen]
 */

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} type
 * @property {string} at
 * @property {string} by
 * @property {string} text
 * @property {boolean} void
 */

/**
 * @typedef {Entry & {serial: string, occasion: Occasion, judge: "camera" | "person", judgement: Judgement,
 *   view: string, crops: string[], note: string, photographs: KeptPhotograph[]}} Test
 */

/** @typedef {{file: string, dots: string[], text: string[], step: string}} KeptPhotograph */

/**
 * @typedef {object} Unit
 * @property {string} serial
 * @property {number} number
 * @property {Verdict} verdict
 * @property {Verdict} standing
 * @property {string} title
 * @property {"camera" | "person"} judged_by
 * @property {string} inspector
 * @property {boolean} overridden
 * @property {boolean} awaits_checklist
 * @property {boolean} awaits_confirmation
 */

/** @typedef {{severity: Severity | null, n: number, ac: number | null, re: number | null, found: number, why: string}} Plan */
/** @typedef {{item: string, title: string, level: "minor" | "major"}} Item */
/** @typedef {{width_px: number, glass_px: number[], first_mm: number[], pixel_mm: number}} Layout */

/**
 * @typedef {Entry & {shipment: string, lot: string, lot_id: string, number: number, customer: string, order: string,
 *   date: string, quantity: number, warranty_end: string}} Shipment
 */

/**
 * @typedef {object} LotRow
 * @property {string} id
 * @property {string} lot
 * @property {string} module
 * @property {string} supplier
 * @property {string} order
 * @property {string} date
 * @property {number} size
 * @property {"sampling" | "production" | "past"} mode
 * @property {State} state
 * @property {number} sample
 * @property {number} inspected
 * @property {number} failed
 * @property {string} reason
 * @property {Plan} major
 * @property {Plan} minor
 * @property {string} [station] In a plant: the one that holds it.
 * @property {boolean} [here]
 * @property {string[]} [namesakes]
 */

/**
 * @typedef {object} LotDetails
 * @property {Standing} check
 * @property {boolean} decidable
 * @property {boolean} may_ship
 * @property {Act[]} acts
 * @property {number} shipped
 * @property {number} withheld
 * @property {number} left
 * @property {Item[]} checklist
 * @property {Item[]} items
 * @property {Layout} layout
 * @property {number} awaiting_checklist
 * @property {number} awaiting_confirmation
 * @property {Unit[]} latest_units
 * @property {(Test & {unit: Unit | null, since_closing: boolean}) | null} last_test
 * @property {Shipment[]} shipments
 */

/** @typedef {LotRow & LotDetails} Lot */
/**
 * @typedef {{module: string, description: string, drivable: boolean, taught: boolean, virtual_faults: string[],
 *   photograph_steps: string[]}} Module
 */

/**
 * @typedef {object} Meters
 * @property {boolean} found
 * @property {boolean} in_frame
 * @property {boolean} in_focus
 * @property {boolean} fine_enough
 * @property {number} differences
 * @property {number[][]} corners
 * @property {number[]} frame_px
 * @property {{blur_px: number}} focus
 * @property {{state: "dark" | "good" | "clipped", level: number}} exposure
 * @property {number} most_blur_px
 * @property {number} pixels_per_mm
 * @property {number} needed_pixels_per_mm
 * @property {number} turn_degrees
 */

/**
 * @typedef {object} Bench
 * @property {boolean} busy
 * @property {"test" | "aim" | "teach" | "check" | null} task
 * @property {number} number
 * @property {number} picture
 * @property {string} [lot_id]
 * @property {string} [lot]
 * @property {string} [serial]
 * @property {string} [after]
 * @property {string} [module]
 * @property {"patterns" | "supply-range" | "electrical" | "keys"} [stage]
 * @property {string} [step]
 * @property {number} [steps]
 * @property {number} [steps_done]
 * @property {number} [keys]
 * @property {string} [keys_heard]
 * @property {string} [prompt]
 * @property {"good-unit" | "bad-unit" | null} [awaits]
 * @property {number} [unit]
 * @property {number} [units]
 * @property {string | null} [retake]
 * @property {Meters} [meters]
 * @property {any} [result]
 * @property {string} [error]
 * @property {boolean} [stopped]
 */

/**
 * @typedef {object} Plant
 * @property {string | null} station
 * @property {string[] | null} stations
 * @property {number} events_behind
 * @property {number} pictures_behind
 * @property {string | null} last_success
 * @property {string | null} last_error
 * @property {string | null} refused
 */

/** @typedef {{bench: Bench, events: number, plant: Plant | null, warning: string | null}} Station */
/** @typedef {{state: "none" | "valid" | "overdue" | "failed" | "waived", blocks: boolean, reason: string}} Standing */

/**
 * What a page is given. `signal` aborts when the reader leaves it.
 * @typedef {object} Visit
 * @property {HTMLElement} root
 * @property {string[]} places
 * @property {Record<string, string>} query
 * @property {Session} session
 * @property {AbortSignal} signal
 */

export {};
