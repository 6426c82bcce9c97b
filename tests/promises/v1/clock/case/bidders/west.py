def bid(call, cost):
    lots = dict(call.restricted)
    best = max(call.prices, key=call.prices.get)
    if call.prices[best] >= cost:
        lots[best] += call.free_lots
    return lots
