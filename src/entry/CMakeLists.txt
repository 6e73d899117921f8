batchwright_layer(entry USES solve flexible dynamics network)
