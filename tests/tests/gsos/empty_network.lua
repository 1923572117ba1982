-- AppleTalk senses traffic with the Mega II's mouse counters. MAME's never read 0, so GS/OS would
-- wait for ever for a free line. This makes them those of a network with nobody else on it.

network_tap = iigs.memory:install_read_tap(0xE1C044, 0xE1C045, "network", function() return 0 end)
