batchwright_layer(check USES plant HOT)
