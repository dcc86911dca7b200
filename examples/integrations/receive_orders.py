"""SECRET=whsec_... python receive_orders.py 9000"""

import os
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

from standardwebhooks import Webhook


class Orders(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        order = Webhook(os.environ["SECRET"]).verify(body, dict(self.headers))
        print(order["type"], order["data"]["task"], order["data"]["technician"], flush=True)
        self.send_response(204)
        self.end_headers()


HTTPServer(("127.0.0.1", int(sys.argv[1])), Orders).serve_forever()
