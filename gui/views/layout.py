from iterqc._charts.layout import Points

__all__ = ["Points"]
