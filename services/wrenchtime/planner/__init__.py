"""The only writer of a site: applies events, searches, and turns approved plans into work orders."""
