"""Answering calls: the client that holds a seat, and the strategies that choose its offers."""
