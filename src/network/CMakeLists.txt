batchwright_layer(network USES solve backends report)
