batchwright_layer(plant HOT)
