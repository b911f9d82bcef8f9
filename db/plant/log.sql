-- The plant's copy of every station's log, and the rules that it is added to by. Stations reach it only through the
-- grants in add_station. Dashboards read the views in the schema lcdqc.
CREATE SCHEMA lcdqc_log;
SET LOCAL search_path = lcdqc_log, pg_temp;

CREATE TABLE plant (
    id text NOT NULL DEFAULT gen_random_uuid(),
    format integer NOT NULL,
    simulated boolean NOT NULL,
    receipts bigint NOT NULL DEFAULT 0
);

CREATE TABLE members (
    name text PRIMARY KEY,
    role name NOT NULL UNIQUE,
    place text,    -- A digest of the machine's id and the store's path,
    machine text,  -- and the same for a person.
    visits bigint NOT NULL DEFAULT 0,
    seen_at timestamptz
);

CREATE TABLE chains (
    station text COLLATE "C" PRIMARY KEY,
    name text NOT NULL REFERENCES members,
    sequence bigint NOT NULL DEFAULT 0,
    hash text NOT NULL DEFAULT '',
    pictures_sent bigint NOT NULL DEFAULT 0,
    ends_at bigint  -- Null for the chain in use.
);
CREATE UNIQUE INDEX ON chains (name) WHERE ends_at IS NULL;

-- The type json keeps a body byte for byte.
CREATE TABLE events (
    station text COLLATE "C" NOT NULL,
    sequence bigint NOT NULL,
    at text NOT NULL,
    actor text NOT NULL,
    type text COLLATE "C" NOT NULL,
    subject text COLLATE "C" NOT NULL,
    body json NOT NULL,
    hash text NOT NULL,
    PRIMARY KEY (station, sequence)
);
CREATE INDEX ON events (subject);
-- The types that start with "lot.", as a range, since the planner proves nothing from a LIKE.
CREATE INDEX ON events (type, subject) WHERE type > 'lot.' AND type < 'lot/';

-- One for each batch, numbered in the order committed.
CREATE TABLE receipts (
    number bigint PRIMARY KEY,
    station text COLLATE "C" NOT NULL REFERENCES chains,
    last bigint NOT NULL,
    received_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    UNIQUE (station, last)
);

-- Lots that have been handed over. Any other is held where it was opened.
CREATE TABLE holders (
    lot text COLLATE "C" PRIMARY KEY,
    name text NOT NULL REFERENCES members
);

CREATE TABLE pictures (
    name text COLLATE "C" PRIMARY KEY,
    bytes bytea NOT NULL,
    CONSTRAINT named_by_its_hash CHECK (name ~ ('^' || encode(sha256(bytes), 'hex') || '\.[a-z0-9]+$'))
);
ALTER TABLE pictures ALTER bytes SET STORAGE EXTERNAL;

CREATE TABLE refusals (
    at timestamptz NOT NULL DEFAULT now(),
    name text NOT NULL,
    machine text NOT NULL,
    cause text NOT NULL,
    detail text NOT NULL,
    UNIQUE (name, machine, detail)
);

CREATE FUNCTION caller() RETURNS text LANGUAGE sql STABLE SECURITY DEFINER SET search_path FROM CURRENT
RETURN (SELECT name FROM members WHERE role = session_user);

-- Returns the detail. A refusal is an answer and not an error, so that its record is kept.
CREATE FUNCTION refuse(machine text, cause text, detail text) RETURNS text
LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    INSERT INTO refusals (name, machine, cause, detail) VALUES (caller(), machine, cause, detail) ON CONFLICT DO NOTHING;
    SELECT detail;
$$;

-- Gives the caller a new chain, and ends its others where the server or the store has them end.
CREATE FUNCTION begin_chain(own text, earlier text[], lengths bigint[]) RETURNS void
LANGUAGE sql SET search_path FROM CURRENT AS $$
    UPDATE chains SET ends_at = sequence WHERE name = caller() AND station <> ALL (earlier);
    INSERT INTO chains (station, name, ends_at)
    SELECT station, caller(), length FROM unnest(earlier, lengths) AS offered (station, length)
    ON CONFLICT (station) DO UPDATE SET ends_at = least(chains.ends_at, greatest(chains.sequence, excluded.ends_at));
    INSERT INTO chains (station, name) VALUES (own, caller());
$$;

-- Every sync starts here. Returns why the store is refused, or null. A store numbers its visits, so of two copies
-- that are alike in all else, the second to come repeats a number.
CREATE FUNCTION visit(own text, earlier text[], lengths bigint[], its_place text, its_machine text, number bigint,
                      replacing boolean, OUT cause text, OUT detail text)
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    me members;
    chain chains;
    other text := (SELECT min(name) FROM chains WHERE station = ANY (earlier || own) AND name <> caller());
BEGIN
    SELECT * INTO STRICT me FROM members WHERE name = caller() FOR NO KEY UPDATE;
    SELECT * INTO chain FROM chains WHERE station = own;
    IF other IS NOT NULL THEN
        cause := 'cloned';
        detail := format('the store at %s is a clone of %s''s', its_machine, other);
    ELSIF chain.ends_at IS NOT NULL THEN
        cause := 'replaced';
        detail := format('the store at %s is no longer %s, which was rebuilt at %s', its_machine, me.name, me.machine);
    ELSIF chain.station IS NOT NULL AND me.place <> its_place THEN
        cause := 'cloned';
        detail := format('the store at %s is a clone of %s''s, at %s', its_machine, me.name, me.machine);
    ELSIF chain.station IS NOT NULL AND number <= me.visits THEN
        cause := 'cloned';
        detail := format('the store at %s is a clone or an old copy of %s''s, which has synced since', its_machine, me.name);
    ELSIF chain.station IS NULL AND me.place IS NOT NULL AND NOT replacing THEN
        cause := CASE WHEN EXISTS (SELECT FROM chains WHERE station = ANY (earlier)) THEN 'restored' ELSE 'taken' END;
        detail := format(CASE cause WHEN 'restored' THEN 'the store at %s was restored from a backup of %s''s, at %s'
                                    ELSE 'the store at %s is not %s''s, which is at %s' END, its_machine, me.name, me.machine);
    END IF;
    IF cause IS NOT NULL THEN
        PERFORM refuse(its_machine, cause, detail);
        RETURN;
    END IF;
    IF chain.station IS NULL THEN
        PERFORM begin_chain(own, earlier, lengths);
    END IF;
    UPDATE members SET place = its_place, machine = its_machine, visits = number, seen_at = now() WHERE name = me.name;
END $$;

-- Takes a batch whole or not at all: it must be the next links of one of the caller's chains, about lots that the
-- caller holds. A hand-over ends its batch.
CREATE FUNCTION receive() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
    chain chains;
    part record;
    head events;
    total bigint := 0;
    handed bigint;
BEGIN
    SELECT * INTO chain FROM chains WHERE station = (SELECT station FROM batch LIMIT 1) AND name = caller() FOR UPDATE;
    IF NOT FOUND THEN
        RAISE insufficient_privilege USING MESSAGE = format('%s may add only its own events', session_user);
    END IF;
    FOR part IN
        SELECT subject, count(*), min(sequence) FILTER (WHERE NOT linked) AS broken,
               min(sequence) FILTER (WHERE type = 'lot.handed-over') AS handed
        FROM (SELECT subject, type, sequence,
                     station = chain.station AND sequence = chain.sequence + nth AND hash = encode(sha256(textsend(
                         format('%s:%s,%s:%s,%s:%s,%s:%s,%s:%s,%s:%s,%s:%s,%s:%s,',
                                octet_length(previous), previous, octet_length(station), station,
                                octet_length(sequence::text), sequence, octet_length(at), at, octet_length(actor), actor,
                                octet_length(type), type, octet_length(subject), subject,
                                octet_length(body::text), body))), 'hex') AS linked
              FROM (SELECT *, lag(hash, 1, chain.hash) OVER () AS previous, row_number() OVER () AS nth FROM batch) AS a
        ) AS b GROUP BY subject ORDER BY broken
    LOOP
        IF part.broken IS NOT NULL THEN
            RAISE SQLSTATE 'QC001' USING MESSAGE = format('event %s-%s does not continue the chain', chain.station, part.broken);
        END IF;
        IF part.subject ~ '^[0-9a-f]{16}-[0-9]{1,18}$' AND chain.name IS DISTINCT FROM coalesce(
            (SELECT name FROM holders WHERE lot = part.subject),
            (SELECT name FROM chains WHERE station = left(part.subject, 16)
                                       AND (station = chain.station OR sequence >= substr(part.subject, 18)::bigint)))
        THEN
            RAISE insufficient_privilege USING MESSAGE = format('%s does not hold the lot %s', chain.name, part.subject);
        END IF;
        total := total + part.count;
        handed := least(handed, part.handed);
    END LOOP;
    SELECT * INTO STRICT head FROM events WHERE station = chain.station AND sequence = chain.sequence + total;
    IF head.sequence > chain.ends_at THEN
        RAISE insufficient_privilege USING MESSAGE = format('the chain %s has been replaced', chain.station);
    ELSIF handed < head.sequence THEN
        RAISE insufficient_privilege USING MESSAGE = 'a hand-over must end its batch';
    ELSIF handed IS NOT NULL THEN
        INSERT INTO holders VALUES (head.subject, head.body ->> 'to') ON CONFLICT (lot) DO UPDATE SET name = excluded.name;
    END IF;
    UPDATE chains SET sequence = head.sequence, hash = head.hash WHERE station = chain.station;
    -- This row's lock lasts until the commit, so nobody sees a receipt before all with lower numbers.
    WITH next AS (UPDATE plant SET receipts = receipts + 1 RETURNING receipts)
    INSERT INTO receipts SELECT receipts, chain.station, head.sequence FROM next;
    RETURN NULL;
END $$;

CREATE TRIGGER receive AFTER INSERT ON events REFERENCING NEW TABLE AS batch
FOR EACH STATEMENT EXECUTE FUNCTION receive();

-- Runs of events, in the order asked. Of another station's accounts and settings only the id and the hash are given.
CREATE FUNCTION read_events(stations text[], firsts bigint[], lasts bigint[]) RETURNS SETOF events
LANGUAGE sql STABLE SECURITY DEFINER SET search_path FROM CURRENT AS $$
    SELECT station, sequence, CASE WHEN shown THEN at ELSE '' END, CASE WHEN shown THEN actor ELSE '' END,
           CASE WHEN shown THEN type ELSE 'withheld' END, CASE WHEN shown THEN subject ELSE 'withheld' END,
           CASE WHEN shown THEN body ELSE '{}' END, hash
    FROM unnest(stations, firsts, lasts) WITH ORDINALITY AS run (chain, first, last, nth),
    LATERAL (SELECT *, (type NOT LIKE 'account.%' AND type NOT LIKE 'setting.%')
                       OR (SELECT name = caller() FROM chains WHERE station = chain) AS shown
             FROM events WHERE station = chain AND sequence BETWEEN first AND last OFFSET 0) AS found
    ORDER BY nth, sequence
$$;

CREATE FUNCTION note_pictures(chain text, sent bigint) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    UPDATE chains SET pictures_sent = least(sent, sequence) WHERE station = chain AND name = caller();
$$;

-- For the administrator. Returns whether the role is new; one that is there already keeps its password.
CREATE FUNCTION add_station(station text, verifier text) RETURNS boolean
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    its_role name := 'lcdqc_' || station;
    is_new boolean := NOT EXISTS (SELECT FROM pg_roles WHERE rolname = its_role);
BEGIN
    IF is_new THEN
        EXECUTE format('CREATE ROLE %I LOGIN PASSWORD %L', its_role, verifier);
    END IF;
    INSERT INTO members (name, role) VALUES (station, its_role) ON CONFLICT DO NOTHING;
    EXECUTE format('GRANT USAGE ON SCHEMA lcdqc_log TO %1$I;
                    GRANT SELECT ON plant, chains, receipts, pictures TO %1$I;
                    GRANT INSERT ON events, pictures TO %1$I;
                    GRANT EXECUTE ON FUNCTION caller, refuse, visit, read_events, note_pictures TO %1$I', its_role);
    RETURN is_new;
END $$;

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA lcdqc_log FROM PUBLIC;
