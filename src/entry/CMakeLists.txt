batchwright_layer(entry USES solve flexible network)
