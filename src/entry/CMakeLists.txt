batchwright_layer(entry USES solve network)
