-- A library of version 1. Every later version must open it whole, so it is never edited.
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE patches (
        id TEXT PRIMARY KEY,
        name TEXT NOT NULL,
        instrument TEXT NOT NULL,
        body TEXT NOT NULL,
        saved_at TEXT NOT NULL
      ) STRICT;
INSERT INTO "patches" VALUES('user/five-string','Five string','modal-bass','{"format":1,"name":"Five string","instrument":"modal-bass","description":"A low B, and measured decays.","parameters":{"stroke":"slap","articulation":"normal","palmMute":0,"ghostVelocity":0,"dynamicRange":36,"variation":30,"level":-1,"pluckPosition":140,"pluckForce":6,"pluckAngle":45,"pluckSpeed":2.4,"fingerRadius":6,"fingerStiffness":3000,"pickRadius":1,"pickStiffness":6000,"slapPosition":250,"slapSpeed":2.6,"thumbMass":40,"thumbHardness":15000,"popPosition":115,"popForce":12,"poppedStrings":2,"legato":"pedal","slur":"hammer","slideTime":90,"tapSpeed":0.9,"releaseTime":130,"vibratoDepth":30,"vibratoRate":5,"tuning":"B0 E1 A1 D2 G2","scaleLength":864,"tension":190,"stiffness":1400,"sustain":9,"windingLoss":0.006,"bendingLoss":0.35,"sidewaysSustain":130,"sidewaysDetune":1,"pitchGlide":70,"action":1.9,"relief":0.4,"fretHeight":1.2,"nutHeight":0.4,"blend":20,"tone":90,"neckPickupPosition":155,"neckPickupWidth":6,"bridgePickupPosition":45,"bridgePickupWidth":8,"pickupDistance":8.5,"coilResonance":8000,"coilPeak":1.9},"decayTables":[{"key":23,"t60":[14,11.5,9]}]}','2026-12-21T15:21:48.249Z');
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
INSERT INTO "settings" VALUES('audio','{"device":"Interface","rate":null,"bufferFrames":256}');
INSERT INTO "settings" VALUES('ignoredMidiPorts','["Pads"]');
INSERT INTO "settings" VALUES('workbench','{"id":"user/five-string"}');
COMMIT;
