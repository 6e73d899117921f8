batchwright_layer(flexible USES solve)
