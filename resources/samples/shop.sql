-- A made-up shop, as pg_dump writes it.
CREATE TABLE public.customers (
    id bigint NOT NULL,
    first_name text NOT NULL,
    last_name text NOT NULL,
    email character varying(254) NOT NULL,
    cpf character(11),
    password text NOT NULL,
    newsletter boolean DEFAULT false NOT NULL,
    last_login_ip inet
);

CREATE TABLE public.payments (
    id bigint NOT NULL,
    customer_id bigint NOT NULL,
    amount numeric(12,2) NOT NULL,
    currency character(3) NOT NULL,
    card_number character varying(19),
    cvc character varying(4),
    iban character varying(34),
    paid_at timestamp with time zone
);

ALTER TABLE ONLY public.customers ADD CONSTRAINT customers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.customers ADD CONSTRAINT customers_email_key UNIQUE (email);
ALTER TABLE ONLY public.payments ADD CONSTRAINT payments_pkey PRIMARY KEY (id);
CREATE INDEX payments_iban ON public.payments USING btree (iban);
