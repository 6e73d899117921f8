batchwright_layer(line USES problem HOT)
