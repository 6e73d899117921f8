batchwright_layer(exact USES problem backends)
