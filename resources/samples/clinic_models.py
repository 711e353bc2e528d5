"""A made-up clinic: some fields protected, some exposed, and two that only look protected."""

from datetime import date, datetime
from typing import Annotated

from pydantic_encryption import (
    BaseModel,
    Encrypted,
    SQLAlchemyEncryptedValue,
    SQLAlchemyHashedValue,
)
from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class Base(DeclarativeBase):
    pass


class Patient(Base):
    __tablename__ = "patients"

    id: Mapped[int] = mapped_column(primary_key=True)
    full_name: Mapped[str] = mapped_column(SQLAlchemyEncryptedValue())
    email: Mapped[str] = mapped_column(String(254), unique=True)
    email_verified: Mapped[bool]
    phone: Mapped[str | None]
    date_of_birth: Mapped[date] = mapped_column(SQLAlchemyEncryptedValue())
    ssn: Mapped[str] = mapped_column(SQLAlchemyEncryptedValue(), unique=True)
    password: Mapped[bytes] = mapped_column(SQLAlchemyHashedValue())
    created_at: Mapped[datetime]


class SavedCard(Base):
    __tablename__ = "saved_cards"

    id: Mapped[int] = mapped_column(primary_key=True)
    patient_id: Mapped[int] = mapped_column(ForeignKey("patients.id"))
    card_number: Mapped[str] = mapped_column(SQLAlchemyEncryptedValue())
    cvv: Mapped[str] = mapped_column(String(4))
    brand: Mapped[str]


class Referral(BaseModel):
    reference: str
    diagnosis: Annotated[bytes, Encrypted]
    medications: list[Annotated[bytes, Encrypted]] = []
    urgent: bool = False
    lab_api_key: str | None = None
