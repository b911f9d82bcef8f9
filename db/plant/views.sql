-- What the plant's own dashboards read. Columns may be added, but never changed.
CREATE SCHEMA lcdqc;

-- Every entry that is not void, with its station's name and its place in the order received.
CREATE VIEW lcdqc_log.entries AS
SELECT subject AS lot_id, type, body, actor, at::timestamptz,
       (SELECT name FROM chains WHERE station = event.station) AS station,
       (SELECT ARRAY[number, sequence] FROM receipts WHERE station = event.station AND last >= sequence
        ORDER BY last LIMIT 1) AS place
FROM events AS event
WHERE NOT EXISTS (SELECT FROM events AS voiding
                  WHERE voiding.type = 'lot.entry-voided' AND voiding.subject = event.subject
                    AND voiding.body ->> 'entry' = event.station || '-' || event.sequence);

CREATE VIEW lcdqc_log.lot_names AS
SELECT subject AS lot_id, body ->> 'lot' AS lot, body ->> 'module' AS module, body ->> 'supplier' AS supplier
FROM events WHERE type = 'lot.opened';

CREATE VIEW lcdqc_log.lot_states AS
SELECT DISTINCT ON (lot_id) lot_id, CASE type
    WHEN 'lot.opened' THEN 'open'
    WHEN 'lot.closed' THEN body ->> 'state'
    ELSE '{"hold": "hold", "release": "released", "reject": "rejected", "reopen": "open", "void": "void"}'::jsonb
         ->> (body ->> 'act') END AS state
FROM entries WHERE type IN ('lot.opened', 'lot.closed', 'lot.ruled')
ORDER BY lot_id, place DESC;

CREATE VIEW lcdqc.shipments AS
SELECT lot_id, lot, module, supplier, (body ->> 'number')::integer AS number, body ->> 'customer' AS customer,
       body ->> 'order' AS customer_order, (body ->> 'date')::date AS date,
       (body ->> 'warranty_end')::date AS warranty_end, (body ->> 'quantity')::integer AS quantity,
       ARRAY(SELECT json_array_elements_text(body -> 'serials')) AS serials, station, actor AS shipped_by
FROM entries JOIN lot_names USING (lot_id) WHERE type = 'lot.shipped';

CREATE VIEW lcdqc.lots AS
SELECT lot_id, body ->> 'lot' AS lot, body ->> 'module' AS module, body ->> 'supplier' AS supplier,
       body ->> 'order' AS purchase_order, (body ->> 'date')::date AS date, (body ->> 'size')::integer AS size,
       body ->> 'mode' AS mode, body #>> '{major,severity}' AS major_severity,
       body #>> '{minor,severity}' AS minor_severity, state, closed_at, (tally ->> 'inspected')::integer AS inspected,
       (tally ->> 'failed')::integer AS failed,
       (SELECT coalesce(sum(quantity), 0) FROM lcdqc.shipments WHERE lot_id = opening.lot_id) AS shipped,
       station AS origin, coalesce((SELECT name FROM holders WHERE lot = lot_id), station) AS station,
       actor AS opened_by, at AS opened_at,
       state <> 'void' AND count(*) FILTER (WHERE state <> 'void') OVER (PARTITION BY lower(body ->> 'lot')) > 1
           AS has_namesake
FROM entries AS opening JOIN lot_states USING (lot_id)
LEFT JOIN LATERAL (SELECT at AS closed_at, body -> 'tally' AS tally FROM entries
                   WHERE lot_id = opening.lot_id AND type = 'lot.closed' AND state NOT IN ('open', 'void')
                   ORDER BY place DESC LIMIT 1) AS closing ON true
WHERE type = 'lot.opened';

-- What was said of each unit. A checklist speaks of several at once.
CREATE VIEW lcdqc_log.unit_entries AS
SELECT *, body ->> 'serial' AS serial, coalesce(body ->> 'occasion', substr(type, 6)) AS occasion FROM entries
WHERE type IN ('unit.tested', 'unit.overridden', 'unit.repaired')
  AND body #>> '{judgement,verdict}' IS DISTINCT FROM 'retake'
UNION ALL
SELECT entries.*, serial, 'checked' FROM entries, json_array_elements_text(body -> 'serials') AS serial
WHERE type = 'unit.checked';

-- The verdict is the one that counts for the lot, as in inspection/lots/units.cpp: the worse of the last first test,
-- cleaning or override, and of the checklists since then that came before any repair.
-- It goes lot by lot, so that a condition on the lot spares the others.
CREATE VIEW lcdqc.units AS
SELECT * FROM lot_names, LATERAL (
    WITH graded AS MATERIALIZED (
        SELECT serial, type, occasion, place, station, actor, at, body ->> 'judge' AS judge,
               array_position('{pass,minor,major}', CASE occasion
                   WHEN 'checked' THEN (SELECT coalesce(min(seen ->> 'level'), 'pass')  -- "major" sorts first.
                                        FROM json_array_elements(body -> 'seen') AS seen)
                   WHEN 'overridden' THEN body ->> 'verdict'
                   ELSE body #>> '{judgement,verdict}' END) AS grade
        FROM unit_entries WHERE lot_id = lot_names.lot_id
    ), placed AS (
        SELECT *, max(place) FILTER (WHERE occasion = 'first') OVER unit AS began,
               max(place) FILTER (WHERE occasion IN ('first', 'overridden')) OVER unit AS afresh,
               max(place) FILTER (WHERE occasion = 'repaired') OVER (unit ORDER BY place) AS repaired
        FROM graded WINDOW unit AS (PARTITION BY lower(serial))
    )
    SELECT min(serial) FILTER (WHERE place = began) AS serial,
           (ARRAY['pass', 'minor', 'major'])[greatest(
               (array_agg(grade ORDER BY place DESC) FILTER (WHERE occasion IN ('first', 'cleaned', 'overridden')))[1],
               max(grade) FILTER (WHERE occasion = 'checked' AND place > afresh AND coalesce(repaired < began, true)))]
               AS verdict,
           bool_or(occasion = 'overridden') AS overridden, count(*) FILTER (WHERE type = 'unit.tested') AS tests,
           min(judge) FILTER (WHERE place = began) AS judged_by, min(station) FILTER (WHERE place = began) AS station,
           min(actor) FILTER (WHERE place = began) AS inspector, min(at) FILTER (WHERE place = began) AS tested_at
    FROM placed WHERE place >= began GROUP BY lower(serial)
) AS counted;

CREATE VIEW lcdqc.findings AS
SELECT lot_id, lot, module, supplier, serial, occasion, judged_by,
       coalesce(nullif(one ->> 'item', '0'), one ->> 'kind') AS item, one ->> 'kind' AS kind, one ->> 'level' AS class,
       coalesce((one ->> 'rejects')::boolean, true) AS rejects, coalesce((one ->> 'marginal')::boolean, false) AS marginal,
       one ->> 'quantity' AS quantity, (one ->> 'value')::float8 AS measured, (one ->> 'limit')::float8 AS allowed,
       one ->> 'unit' AS unit, (one ->> 'x_mm')::float8 AS x_mm, (one ->> 'y_mm')::float8 AS y_mm, picture, station,
       at AS found_at
FROM lot_names, LATERAL (SELECT serial, occasion, body, station, at FROM unit_entries
                         WHERE lot_id = lot_names.lot_id OFFSET 0) AS said,
LATERAL (SELECT one, 'camera', nullif(body -> 'crops' ->> (nth::integer - 1), '')
         FROM json_array_elements(body #> '{judgement,findings}') WITH ORDINALITY AS measured (one, nth)
         UNION ALL SELECT json_array_elements(body -> 'seen'), 'person', NULL) AS found (one, judged_by, picture);

CREATE VIEW lcdqc.pictures AS SELECT name AS picture, bytes FROM pictures;

CREATE VIEW lcdqc.stations AS
SELECT name AS station, machine, seen_at,
       (SELECT coalesce(sum(sequence), 0)::bigint FROM chains WHERE name = members.name) AS events
FROM members;

CREATE VIEW lcdqc.refusals AS SELECT at, name AS station, machine, cause, detail FROM refusals;
