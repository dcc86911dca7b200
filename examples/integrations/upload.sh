# CENTER=http://127.0.0.1:8400 SITE=http://127.0.0.1:8400/v1/sites/plant sh -e upload.sh
curl -fsS "$CENTER/v1/templates/roster.csv" -o roster.csv
curl -fsS "$CENTER/v1/templates/orders.csv" -o orders.csv
curl -fsS "$SITE/import?timezone=Europe/Paris" --data-binary @roster.csv
curl -fsS "$SITE/import?preview=true" --data-binary @orders.csv
curl -fsS "$SITE/import" --data-binary @orders.csv
